//! Makes one HTML file from the page and the compiled library: `assemble LIBRARY.wasm PAGE.html`.

use std::error::Error;
use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::json;
use wasm_bindgen_cli_support::Bindgen;

/// The file is meant to be sent by mail, so it must stay within this size.
const MOST_BYTES: usize = 3_000_000;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, library, destination] = &Vec::from_iter(std::env::args_os())[..] else {
        return Err("usage: assemble LIBRARY.wasm PAGE.html".into());
    };
    let mut bindings =
        Bindgen::new().input_path(library).no_modules(true)?.remove_name_section(true).generate_output()?;
    let mut compressor = GzEncoder::new(Vec::new(), Compression::best());
    compressor.write_all(&bindings.wasm_mut().emit_wasm())?;

    let page = sowing::page::html(json!({
        "kind": "worker",
        "wasm": BASE64_STANDARD.encode(compressor.finish()?),
        "script": format!("{}\n{}", bindings.js(), include_str!("worker.js")),
    }));
    if page.len() > MOST_BYTES {
        return Err(format!("the page has {} bytes, which is over {MOST_BYTES}", page.len()).into());
    }
    std::fs::write(destination, page)?;
    Ok(())
}

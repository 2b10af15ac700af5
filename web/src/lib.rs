//! The library as WebAssembly, for a worker of the page that `web/build` makes.

use sowing::Limits;
use wasm_bindgen::prelude::wasm_bindgen;

/// WebAssembly can address 4 GiB, but a browser may give less, and a growing table needs its old copy too.
const MAX_MEMORY: u64 = 1 << 30;

#[wasm_bindgen]
extern "C" {
    /// The worker defines this, and passes the line on to the page.
    #[wasm_bindgen(js_name = reportProgress)]
    fn report_progress(line: &str);
}

/// Answers one request of the page. The page cancels it by ending the worker.
#[wasm_bindgen]
pub fn answer(request: &str) -> String {
    sowing::page::answer(
        request,
        &Limits::default().with_max_memory(MAX_MEMORY).with_progress(report_progress),
    )
}

//! Assembles a web page into one file, from the markup, styles and JavaScript modules in the folders here.
//!
//! `game/` is the page that shows one game graph, `play/` is the page on which to draw a shape and play it, and `shared/`
//! draws shapes and graphs for both. The modules need no bundler: an import map gives each its source as a `data:` URL.

pub(crate) mod forms;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::{Map, Value, json};

use super::escape::xml;
use super::small_game::SmallGame;
use crate::error::Result;

/// A module's name, by which others import it, and its source.
type Module = (&'static str, &'static str);

macro_rules! modules {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!($name))),*] };
}

const SHARED_MODULES: &[Module] = modules![
    "shared/camera.js",
    "shared/dom.js",
    "shared/graph-view.js",
    "shared/routes.js",
    "shared/shape-view.js",
    "shared/words.js",
];

/// The characters that would end or alter a `data:` URL, or the script element that holds it.
const NOT_IN_A_URL: &AsciiSet = &CONTROLS.add(b'%').add(b'#').add(b'<').add(b'"').add(b'\\');

pub(super) fn game_page(game: &SmallGame<'_>) -> Result<String> {
    let data = json!({ "shape": forms::shape(game.shape)?, "game": forms::game(game) });
    let caption = xml(&game.caption());
    let order = xml(&Vec::from_iter(game.shape.pit_names()).join(", "));
    let pieces = [("caption", &*caption), ("order", &*order), ("own-style", include_str!("game/style.css"))];
    Ok(assemble(include_str!("game/page.html"), modules!["game/main.js"], &data, pieces))
}

/// The page on which to draw and play. `PageData` in `play/requests.d.ts` says what its `data` are.
#[cfg(feature = "page")]
pub(crate) fn play_page(data: &Value) -> String {
    let modules = modules![
        "play/address.js",
        "play/board.js",
        "play/editor.js",
        "play/engine.js",
        "play/facts.js",
        "play/gestures.js",
        "play/graph.js",
        "play/hints.js",
        "play/inspector.js",
        "play/main.js",
        "play/move-list.js",
        "play/pits.js",
        "play/plays.js",
        "play/plot.js",
        "play/question.js",
        "play/saving.js",
        "play/server-engine.js",
        "play/shape.js",
        "play/sowing.js",
        "play/start.js",
        "play/store.js",
        "play/text.js",
        "play/unplays.js",
        "play/worker-engine.js",
    ];
    assemble(include_str!("play/page.html"), modules, data, [("own-style", include_str!("play/style.css"))])
}

/// Replaces each `@@name@@` of the template.
fn assemble<const N: usize>(
    template: &str,
    modules: &[Module],
    data: &Value,
    pieces: [(&str, &str); N],
) -> String {
    let mut imports = Map::new();
    for (name, source) in SHARED_MODULES.iter().chain(modules) {
        let url = format!("data:text/javascript;charset=utf-8,{}", utf8_percent_encode(source, NOT_IN_A_URL));
        imports.insert(name.to_string(), url.into());
    }
    let imports = json!({ "imports": imports }).to_string();
    // These characters occur only within strings. Escaped, they keep any name from being read as markup.
    let data = data.to_string().replace('<', "\\u003c").replace('&', "\\u0026");
    let common = [("imports", &*imports), ("data", &*data), ("style", include_str!("shared/style.css"))];

    // One pass over the template, so that nothing in a name is ever taken for a placeholder.
    let mut page = String::new();
    for (index, text) in template.split("@@").enumerate() {
        let piece = common.iter().chain(&pieces).find(|(name, _)| index % 2 == 1 && *name == text);
        page += piece.map_or(text, |(_, piece)| piece);
    }
    page
}

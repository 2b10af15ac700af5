//! Answers the requests of the page on which to draw a shape and play it.
//!
//! `sowing play` and the WebAssembly build both call [`answer`], so they cannot differ. A request holds all that it is
//! about, with the shape as RON text, and nothing is kept between requests. The requests and answers are private to
//! the page, and may change with it. `export/page/play/requests.d.ts` gives their types.

mod board;
mod edit;
mod facts;
mod graph;
mod shape;

use serde::Deserialize;
use serde_json::{Value, json};

pub use self::shape::{text_of_ron_file, text_to_draw};
use crate::error::{Error, Result};
use crate::game::{Board, Scope};
use crate::limits::Limits;
use crate::messages::printable;
use crate::number::parse_number;
pub use crate::shape::ron::revise::lost_comments;
use crate::shape::{Loader, Shape, family};

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "camelCase")]
enum Request {
    Family {
        name: String,
    },
    Open {
        name: String,
        bytes: Vec<u8>,
        rumas: String,
    },
    #[serde(untagged)]
    AboutAShape(AboutAShape),
}

/// The board and the bound on stones are as they were typed, and are blank if there is none.
#[derive(Deserialize)]
struct AboutAShape {
    shape: String,
    #[serde(default)]
    board: String,
    #[serde(default)]
    bound: String,
    #[serde(flatten)]
    question: Question,
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "camelCase")]
enum Question {
    Describe,
    Edit { edit: edit::Edit },
    Svg,
    Tikz,
    Count,
    ByStones,
    Congruences,
    Board,
    Plays { start: Vec<usize> },
    Unplays,
    Verdict { shortest: bool },
    Outcomes { shortest: bool },
    Win,
    Puzzle { seed: u32 },
    Fill { known: Vec<usize> },
    Neighbours,
    WholeGraph,
}

/// The page as one file. `engine` tells it how to reach [`answer`].
pub fn html(engine: Value) -> String {
    let families = family::EXAMPLES.map(|(_, example)| example);
    crate::export::page::play_page(&json!({ "engine": engine, "families": families }))
}

/// Answers a request in JSON with `{"answer": …}` or `{"error": …}`.
pub fn answer(request: &str, limits: &Limits) -> String {
    let request =
        serde_json::from_str(request).map_err(|error| Error::invalid(format!("bad request: {error}")));
    let reply = match request.and_then(|request| dispatch(request, &limits.for_call())) {
        Ok(answer) => json!({ "answer": answer }),
        Err(error) => json!({ "error": error_form(&error) }),
    };
    reply.to_string()
}

fn dispatch(request: Request, limits: &Limits) -> Result<Value> {
    let loader = Loader::default().limits(limits);
    match request {
        Request::Family { name } => Ok(shape::text_to_draw(&loader.family(&name)?)?.into()),
        Request::Open { name, bytes, rumas } => shape::open(loader, &name, &bytes, &rumas),
        Request::AboutAShape(request) => answer_about_a_shape(request, limits),
    }
}

fn answer_about_a_shape(request: AboutAShape, limits: &Limits) -> Result<Value> {
    let AboutAShape { shape: text, board, bound, question } = request;
    let shape = &Shape::from_ron(&text)?;
    let has_a_board = !board.trim().is_empty();
    let board = &if has_a_board { Board::parse(shape, &board)? } else { Board::empty(shape) };
    let scope =
        &if bound.trim().is_empty() { Scope::all() } else { Scope::all().max_stones(parse_number(&bound)?) };

    match question {
        Question::Describe => shape::describe(shape, &text),
        Question::Edit { edit } => edit::apply(edit, shape, &text),
        Question::Svg => Ok(shape::drawing(shape, has_a_board.then_some(board)).to_svg()?.into()),
        Question::Tikz => Ok(shape::drawing(shape, has_a_board.then_some(board)).to_tikz()?.into()),
        Question::Count => facts::count(shape, scope, limits),
        Question::ByStones => facts::by_stones(shape, scope, limits),
        Question::Congruences => facts::congruences(shape, limits),
        Question::Board => Ok(board::form(board)),
        Question::Plays { start } => board::plays(shape, board, start, limits),
        Question::Unplays => board::unplays(shape, board, scope, limits),
        Question::Verdict { shortest } => board::verdict(shape, board, shortest, limits),
        Question::Outcomes { shortest } => board::outcomes(shape, board, shortest, limits),
        Question::Win => board::win(shape, board, limits),
        Question::Puzzle { seed } => board::puzzle(shape, scope, seed, limits),
        Question::Fill { known } => board::fill(shape, board, &known, limits),
        Question::Neighbours => graph::neighbours(shape, board, limits),
        Question::WholeGraph => graph::whole(shape, scope, limits),
    }
}

/// The library's message, with what the page needs to point at a mistake or to offer a way out.
fn error_form(error: &Error) -> Value {
    let mut form = json!({ "message": printable(&error.to_string()) });
    match error {
        Error::File(mistake) if mistake.path().is_none() => {
            let help = mistake.help().map_or(String::new(), |help| format!("; {help}"));
            form["message"] = printable(&format!("{}{help}", mistake.cause())).into();
            form["line"] = mistake.line().into();
            form["column"] = mistake.column().into();
        }
        Error::Infinite { .. } | Error::InfiniteUnplays { .. } => form["needs"] = "bound".into(),
        Error::TooLargeToDraw { max_stones, .. } => form["fitsUpTo"] = max_stones.to_string().into(),
        Error::NoRuma { .. } => form["needs"] = "rumas".into(),
        _ => {}
    }
    form
}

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

pub use self::shape::{lost_comments, text_of_ron_file};
use crate::error::{Error, Result};
use crate::game::{Board, Scope};
use crate::limits::Limits;
use crate::messages::printable;
use crate::number::parse_number;
use crate::shape::{Loader, Shape, family};

#[derive(Deserialize)]
struct Request {
    #[serde(default)]
    shape: String,
    #[serde(default)]
    board: String,
    /// A bound on stones as it was typed, which is blank if there is none.
    #[serde(default)]
    bound: String,
    #[serde(flatten)]
    question: Question,
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "camelCase")]
enum Question {
    Family { name: String },
    Open { name: String, bytes: Vec<u8>, rumas: String },
    Describe,
    Edit { edit: edit::Edit },
    Svg,
    Tikz,
    Count,
    ByStones,
    Congruences,
    Board,
    Plays,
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
    let Request { shape: text, board, bound, question } = request;
    let loader = Loader::default().limits(limits);
    let text = match &question {
        Question::Family { name } => shape::text_of_family(&loader, name)?,
        Question::Open { name, bytes, rumas } => return shape::open(loader, name, bytes, rumas),
        _ => text,
    };
    let shape = &Shape::from_ron(&text)?;
    let has_a_board = !board.trim().is_empty();
    let board = &if has_a_board { Board::parse(shape, &board)? } else { Board::empty(shape) };
    let bound = if bound.trim().is_empty() { None } else { Some(parse_number(&bound)?) };
    let scope = &bound.into_iter().fold(Scope::all(), Scope::max_stones);

    match question {
        Question::Family { .. } | Question::Open { .. } | Question::Describe => shape::describe(shape, &text),
        Question::Edit { edit } => edit::apply(edit, shape, &text),
        Question::Svg => Ok(shape::drawing(shape, has_a_board.then_some(board)).to_svg()?.into()),
        Question::Tikz => Ok(shape::drawing(shape, has_a_board.then_some(board)).to_tikz()?.into()),
        Question::Count => facts::count(shape, scope, limits),
        Question::ByStones => facts::by_stones(shape, scope, limits),
        Question::Congruences => facts::congruences(shape, limits),
        Question::Board => Ok(board::form(board)),
        Question::Plays => board::plays(shape, board, limits),
        Question::Unplays => board::unplays(shape, board, scope, limits),
        Question::Verdict { shortest } => board::verdict(shape, board, shortest, limits),
        Question::Outcomes { shortest } => board::outcomes(shape, board, shortest, limits),
        Question::Win => board::win(shape, board, limits),
        Question::Puzzle { seed } => board::puzzle(shape, scope, seed, limits),
        Question::Fill { known } => board::fill(shape, board, &known, limits),
        Question::Neighbours => graph::neighbours(shape, board, scope, limits),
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

//! What goes to standard error, and which exit code goes with it.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use sowing::export::printable;
use sowing::{Error, FileError, Limit};

use crate::guard::progress;
use crate::values::PastLimit;

pub(crate) const SYSTEM_FAILED: u8 = 1;
pub(crate) const BAD_INPUT: u8 = 2;
pub(crate) const LIMIT_REACHED: u8 = 3;

/// The most items that a command agrees to write, since a longer output could never finish.
pub(crate) const MOST_ITEMS: u64 = 10u64.pow(12);

pub(crate) const NO_RUMA: &str =
    "name the Rumas with --ruma NAME[,NAME…], or take each vertex with no edge out with --ruma sinks";

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error(transparent)]
    Library(#[from] Error),
    #[error(transparent)]
    Arguments(#[from] clap::Error),
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
    #[error("{message}")]
    Other { code: u8, message: String },
}

impl Failure {
    pub(crate) fn bad_input(message: impl Into<String>) -> Self {
        Self::Other { code: BAD_INPUT, message: message.into() }
    }

    pub(crate) fn too_large(detail: impl std::fmt::Display) -> Self {
        Self::Other { code: LIMIT_REACHED, message: format!("size limit reached: {detail}") }
    }

    /// The failure for a request to write more than [`MOST_ITEMS`] items.
    pub(crate) fn endless(items: &str, fix: &str) -> Self {
        Self::too_large(format!("that is more than 10^12 {items}, which could never be written; {fix}"))
    }

    /// Tells the user, and returns the exit code.
    pub(crate) fn report(&self) -> u8 {
        match self {
            // A closed pipe is not an error: the program that reads our output has all that it wants, as with
            // `| head`.
            Self::Output(error) | Self::Library(Error::Write { source: error, .. })
                if error.kind() == io::ErrorKind::BrokenPipe =>
            {
                return 0;
            }
            Self::Arguments(error) => return report_arguments(error),
            Self::Library(Error::File(mistake)) => show_mistake(mistake),
            _ => say("error", &self.to_string()),
        }
        if let Self::Library(error) = self
            && let Some(help) = help(error)
        {
            say("help", &help);
        }
        self.code()
    }

    pub(crate) fn code(&self) -> u8 {
        match self {
            Self::Library(error) => code_of(error),
            Self::Output(_) => SYSTEM_FAILED,
            Self::Arguments(_) => BAD_INPUT,
            Self::Other { code, .. } => *code,
        }
    }
}

pub(crate) fn code_of(error: &Error) -> u8 {
    match error {
        Error::Limit { .. } | Error::TooLargeToDraw { .. } => LIMIT_REACHED,
        Error::Read { source, .. } => code_of_file_error(source),
        Error::Write { .. } | Error::Disagreement { .. } => SYSTEM_FAILED,
        _ => BAD_INPUT,
    }
}

/// The exit code for a file that cannot be opened. A wrong path is bad input, and anything else is a failure of the
/// system.
pub(crate) fn code_of_file_error(error: &io::Error) -> u8 {
    use io::ErrorKind::{InvalidFilename, InvalidInput, IsADirectory, NotADirectory, NotFound};
    let is_wrong_path =
        matches!(error.kind(), NotFound | IsADirectory | NotADirectory | InvalidFilename | InvalidInput);
    if is_wrong_path { BAD_INPUT } else { SYSTEM_FAILED }
}

/// Advice on the flag that would avoid an error. It is added here because the library's messages for these errors
/// name no flags.
fn help(error: &Error) -> Option<String> {
    Some(match error {
        Error::Infinite { .. } | Error::InfiniteUnplays { .. } => {
            "bound the stones with --max-stones K, or make the game finite with --rule paths".into()
        }
        Error::NoRuma { .. } => NO_RUMA.into(),
        Error::NotApplicable { .. } => "without --method, the best method that applies is used".into(),
        Error::TooLargeToDraw { max_stones, .. } => {
            format!("use --max-stones {max_stones}, or --format graphml for all of it")
        }
        Error::Limit { limit, has_a_win, .. } => {
            let raise = match limit {
                Limit::Memory => Some("raise it with --max-memory, if the system has more to give"),
                Limit::Time => Some("raise it with --timeout"),
                Limit::Effort => Some("raise it with --effort"),
                _ => None,
            };
            let advice = Vec::from_iter(
                has_a_win.then_some("stop at the first win with --any").into_iter().chain(raise),
            );
            return (!advice.is_empty()).then(|| advice.join(", or "));
        }
        _ => return None,
    })
}

fn report_arguments(error: &clap::Error) -> u8 {
    let is_limit = |cause: &&(dyn std::error::Error + 'static)| {
        cause.is::<PastLimit>() || matches!(cause.downcast_ref(), Some(Error::Limit { .. }))
    };
    if let Some(limit) = std::error::Error::source(error).filter(is_limit) {
        say("error", &limit.to_string());
        return LIMIT_REACHED;
    }
    if !error.use_stderr() {
        return error.print().map_or_else(|failed| Failure::Output(failed).report(), |()| 0);
    }
    // clap's message repeats what was typed, which may hold control characters.
    let typed_controls = std::env::args_os()
        .any(|argument| printable(&argument.to_string_lossy()) != argument.to_string_lossy());
    if typed_controls {
        error.to_string().lines().for_each(|line| write_line(&printable(line)));
    } else {
        error.print().ok();
    }
    BAD_INPUT
}

fn show_mistake(mistake: &FileError) {
    // Each unsafe character is replaced by exactly one other, so that the column stays right.
    let is_safe = |c: char| c == '\t' || printable(c.encode_utf8(&mut [0; 4])).chars().count() == 1;
    let line: String = mistake.line_text().chars().map(|c| if is_safe(c) { c } else { '\u{FFFD}' }).collect();
    let at = line
        .char_indices()
        .nth(mistake.column() - 1)
        .map_or(line.len()..line.len(), |(at, c)| at..at + c.len_utf8());
    let path = printable(&mistake.path().unwrap_or("-".as_ref()).to_string_lossy()).into_owned();
    let snippet = Snippet::source(&line)
        .line_start(mistake.line())
        .path(path)
        .annotation(AnnotationKind::Primary.span(at));
    let help = mistake.help().map(|help| Level::HELP.message(printable(help)));
    let report = Level::ERROR.primary_title(printable(mistake.cause())).element(snippet).elements(help);
    write_line(&Renderer::styled().render(&[report]));
}

/// Writes `label: message` to standard error, with the message made safe for a terminal.
pub(crate) fn say(label: &str, message: &str) {
    let colour = match label {
        "error" => 31,
        "warning" => 33,
        _ => 36,
    };
    write_line(&format!("\x1b[1;{colour}m{label}:\x1b[0m {}", printable(message)));
}

/// Writes a line to standard error. anstream removes the colours if that is not a terminal, or if `NO_COLOR` is set.
fn write_line(line: &str) {
    progress::clear();
    // There is nowhere left to report a failure to.
    writeln!(anstream::stderr(), "{line}").ok();
}

//! Tests of the `sowing` binary, run as a user runs it.

#![cfg(unix)]

mod answers;
mod docs;
mod mistakes;
mod output;
mod play;
mod run;
mod survey;

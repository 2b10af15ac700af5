//! Runs a command under GNU time, and prints rows of results.

use std::process::Command;
use std::time::Instant;

/// A command that takes less than this in all is run again, up to five times, and its best time counts.
const PATIENCE_SECONDS: f64 = 3.0;

pub struct Measured {
    pub output: String,
    pub seconds: f64,
    pub megabytes: f64,
}

/// A fresh folder for models and other files.
pub fn scratch() -> String {
    let folder = "benches/target/scratch";
    std::fs::create_dir_all(folder).expect("the scratch folder can be made");
    folder.into()
}

/// Runs a shell command once. It must succeed, or end with the code for a limit.
pub fn once(command: &str) -> Measured {
    let started = Instant::now();
    let ran =
        Command::new("time").args(["-f", "%M", "sh", "-c", command]).output().expect("GNU time is installed");
    let seconds = started.elapsed().as_secs_f64();
    let errors = String::from_utf8_lossy(&ran.stderr);
    assert!(matches!(ran.status.code(), Some(0 | 3)), "{command}\n{errors}");
    let kibibytes: f64 =
        errors.lines().last().and_then(|line| line.parse().ok()).expect("time reports the memory");
    Measured {
        output: String::from_utf8_lossy(&ran.stdout).trim().into(),
        seconds,
        megabytes: kibibytes * 1024.0 / 1e6,
    }
}

pub fn best(command: &str) -> Measured {
    let first = once(command);
    let repeats = ((PATIENCE_SECONDS / first.seconds) as usize).clamp(1, 5) - 1;
    (0..repeats)
        .map(|_| once(command))
        .fold(first, |best, next| if next.seconds < best.seconds { next } else { best })
}

impl Measured {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.output).unwrap_or_default()
    }

    /// Takes one field of a JSON answer as the output.
    pub fn field(self, key: &str) -> Self {
        Self { output: self.json()[key].to_string().replace('"', ""), ..self }
    }

    pub fn cells(&self) -> String {
        let places = if self.seconds < 0.1 {
            3
        } else if self.seconds < 10.0 {
            2
        } else {
            1
        };
        format!("{:.places$} s | {:.0} MB", self.seconds, self.megabytes)
    }
}

pub fn table(title: &str, columns: &[&str]) {
    println!("\n### {title}\n\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

pub fn comparison_table(title: &str) {
    table(title, &["Case", "Program", "Answer", "Time", "Memory", "Time ÷ sowing's"]);
}

/// Prints our row and the peers' rows. Their answers must be ours.
pub fn compare(case: &str, ours: &Measured, peers: &[(&str, Measured)]) {
    println!("| {case} | sowing | {} | {} | |", shortened(&ours.output), ours.cells());
    for (name, peer) in peers {
        assert_eq!(peer.output, ours.output, "{name} disagrees on {case}");
        let ratio = peer.seconds / ours.seconds;
        println!(
            "| | {name} | {} | {} | {ratio:.*} |",
            shortened(&peer.output),
            peer.cells(),
            usize::from(ratio < 10.0)
        );
    }
}

pub fn shortened(digits: &str) -> String {
    if digits.len() <= 30 {
        digits.into()
    } else {
        format!("…{} ({} digits)", &digits[digits.len() - 9..], digits.len())
    }
}

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

//! Measures `sowing` beside its peers, checks that the answers agree, and prints Markdown tables.
//!
//! Run it through `benches/run`, which puts the programs on the path.

mod alone;
mod measure;
mod peers;

fn main() {
    let sections: [(&str, fn()); 7] = [
        ("explore", peers::explore),
        ("count", alone::count),
        ("path", peers::path),
        ("cycle", peers::cycle),
        ("solve", alone::solve),
        ("reconstruct", alone::reconstruct),
        ("check", alone::check),
    ];
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    for name in &wanted {
        assert!(sections.iter().any(|(known, _)| known == name), "there is no benchmark called {name}");
    }
    for (name, run) in sections {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            run();
        }
    }
}

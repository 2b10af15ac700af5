//! Measures `sowing` beside its peers, checks that the answers agree, and prints Markdown tables.
//!
//! Run it through `benches/run`, which puts the programs on the path.

mod alone;
mod boards;
mod corpus;
mod cyclic;
mod dice;
mod listing;
mod measure;
mod partial;
mod peers;
mod planar;
mod questions;
mod rings;
mod small;
mod solving;

fn main() {
    let sections: [(&str, fn()); _] = [
        ("listing", listing::listing),
        ("explore", peers::explore),
        ("count", alone::count),
        ("flows", planar::count),
        ("cyclic", cyclic::count),
        ("sets", questions::of_sets),
        ("joint", partial::joint),
        ("congruences", partial::congruences),
        ("path", peers::path),
        ("cycle", peers::cycle),
        ("games", alone::other_games),
        ("solve", solving::solve),
        ("rings", rings::any_win),
        ("verdict", planar::verdict),
        ("boards", questions::of_boards),
        ("small", small::run),
        ("witness", solving::witness),
        ("corpus-counts", corpus::counts::run),
        ("corpus-acyclic", corpus::boards::acyclic),
        ("corpus-cyclic", corpus::boards::cyclic),
        ("corpus-partial", corpus::partial::run),
        ("reconstruct", alone::reconstruct),
        ("check", alone::check),
    ];
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, family] = &wanted[..]
        && flag == "--hold"
    {
        return listing::hold(family);
    }
    for name in &wanted {
        assert!(sections.iter().any(|(known, _)| known == name), "there is no benchmark called {name}");
    }
    for (name, run) in sections {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            run();
        }
    }
}

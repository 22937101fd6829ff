//! Times the evaluators against the FMA peak of this core. `docs/performance.md` gives the method.
//!
//! `cargo bench` runs every part; `cargo bench -- batch` those whose names contain the word.

mod ball;
mod family;
mod field;
mod generator;
#[path = "../../tests/suite/harness/levels.rs"]
mod levels;
mod peak;
mod piecewise;
mod radial;
mod range;
mod scaling;
mod scipy;
mod sizes;
mod stencil;
mod textbook;
mod timing;
mod weight;
mod workload;

fn main() {
    let parts: [(&str, fn()); 17] = [
        ("batch", radial::batch),
        ("levels", radial::levels),
        ("avx2", radial::forced_avx2),
        ("quantities", radial::quantities),
        ("million", radial::million),
        ("family", family::rows),
        ("sizes", sizes::curves),
        ("piecewise", piecewise::calls),
        ("stencil", stencil::rows),
        ("ball", ball::points),
        ("field", field::points),
        ("extended", ball::extended),
        ("range", range::calls),
        ("weight", weight::ratios),
        ("scaling", scaling::operations),
        ("generator", generator::runs),
        ("scipy", scipy::compare),
    ];
    let words = Vec::from_iter(std::env::args().skip(1).filter(|word| !word.starts_with('-')));
    let (level, _) = levels::levels()[0];
    println!("FMA peak: {:.1} G lane-FMAs a second, {level}, one core", peak::measure() / 1e9);
    for (name, run) in parts {
        if words.is_empty() || words.iter().any(|word| name.contains(word.as_str())) {
            println!();
            run();
        }
    }
}

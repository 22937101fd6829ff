//! The folders keep the shape that `docs/code.md` describes.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

const MAX_FILES: usize = 14;

/// The top-level modules of each crate, from the bottom up.
const LAYERS: [(&str, &str); 8] = [
    (
        "numeric/src",
        "simd double exponent real wide scaled power sweep search chebyshev interpolation bessel bessel_run memory slots float_mode",
    ),
    (
        "runtime/src",
        "limits error format series function table shooting evaluator quantities space fit span internal",
    ),
    (
        "generator/src",
        "size error threads disk grid solve plan read classic export find quadrature verify write internal",
    ),
    ("src/cli", "messages signals threads input output select chosen plot commands"),
    (
        "transform/src",
        "error settings watch algebra functions polar sums operators job basis projector",
    ),
    (
        "bindings/src",
        "failure guard points saved task radial family fit span sweeps tapers find images make",
    ),
    (
        "c/src",
        "status pointers arguments table radial family span field classic saved fits quadrature header",
    ),
    ("python/src", "errors choices work chunks function special export generate quadrature grid"),
];

/// The names of a module, from the top of its crate.
type Module = Vec<String>;

fn entries(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn root(folder: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)
}

/// The code of each file below a folder, without its comments.
fn sources(folder: &Path, parent: &[String]) -> BTreeMap<Module, String> {
    let (mut all, files) = (BTreeMap::new(), entries(folder));
    assert!(parent.is_empty() || files.len() <= MAX_FILES, "{parent:?} has {} files", files.len());
    for path in files {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let own = (!["lib", "main", "mod"].contains(&name)).then(|| name.to_owned());
        let module = Vec::from_iter(parent.iter().cloned().chain(own));
        if path.is_dir() {
            all.extend(sources(&path, &module));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            let lines = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            all.insert(module, lines.flat_map(|line| [line, "\n"]).collect());
        }
    }
    all
}

/// Reads a path, or a tree of them in braces, from the start of `text`. It adds each to `paths`, after `prefix`.
fn read_paths(text: &mut &str, mut prefix: Module, paths: &mut Vec<Module>) {
    *text = text.trim_start();
    if text.starts_with('{') {
        while let Some(rest) = text.strip_prefix(['{', ',']) {
            *text = rest;
            read_paths(text, prefix.clone(), paths);
            *text = &text[text.find([',', '}']).unwrap()..];
        }
        *text = &text[1..];
        return;
    }
    let name;
    (name, *text) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap());
    match name {
        "" if !text.starts_with('*') => return,
        "crate" => prefix.clear(),
        "super" => drop(prefix.pop()),
        _ => prefix.push(name.into()),
    }
    match text.strip_prefix("::") {
        Some(rest) if !rest.starts_with('<') => {
            *text = rest;
            read_paths(text, prefix, paths);
        }
        _ => paths.push(prefix),
    }
}

/// The other files that each file of a crate names, by a path from `crate`, from `super` or from one of its own modules.
fn imports(sources: &BTreeMap<Module, String>) -> BTreeMap<&Module, BTreeSet<&Module>> {
    let of_file = |(module, code): (&Module, &String)| {
        // A macro's `$crate` is resolved where it is used, and the `super` of a file's tests is that file.
        let code = code.split("#[cfg(test)]\nmod tests").next().unwrap().replace("$crate", "");
        let mut paths = Vec::new();
        for start in ["crate::", "super::", "use "] {
            for (at, _) in code.match_indices(start).filter(|(at, _)| !code[..*at].ends_with("::"))
            {
                read_paths(&mut code[at..].trim_start_matches("use "), module.clone(), &mut paths);
            }
        }
        let file_of = |path: &Module| sources.keys().rfind(|file| path.starts_with(file));
        paths.iter().filter_map(file_of).filter(|file| *file != module).collect()
    };
    sources.iter().map(|file| (file.0, of_file(file))).collect()
}

/// The sets of more than two files that all import each other, directly or not.
fn circles(sources: &BTreeMap<Module, String>) -> BTreeSet<Vec<String>> {
    let mut reached = imports(sources);
    for through in sources.keys() {
        let beyond = reached[through].clone();
        reached
            .values_mut()
            .filter(|files| files.contains(through))
            .for_each(|files| files.extend(&beyond));
    }
    let circle = |file| {
        reached[file]
            .iter()
            .filter(|other| reached[*other].contains(file))
            .map(|other| other.join("/"))
            .collect()
    };
    sources.keys().map(circle).filter(|circle: &Vec<_>| circle.len() > 2).collect()
}

#[test]
fn a_module_uses_only_those_below_it() {
    for (folder, layers) in LAYERS {
        let height = |module: &Module| {
            let name = module.first()?;
            let place = layers.split(' ').position(|layer| layer == name);
            Some(place.unwrap_or_else(|| panic!("{folder}/{name} has no place in LAYERS")))
        };
        let sources = sources(&root(folder), &[]);
        for (module, used) in imports(&sources).into_iter().filter(|(module, _)| !module.is_empty())
        {
            let (own, highest) =
                (height(module), used.into_iter().max_by_key(|other| height(other)));
            assert!(highest.and_then(height) <= own, "{folder}: {module:?} uses {highest:?}");
        }
    }
}

#[test]
fn no_circle_of_imports_has_more_than_two_files() {
    let found =
        Vec::from_iter(LAYERS.iter().flat_map(|(folder, _)| circles(&sources(&root(folder), &[]))));
    assert!(found.is_empty(), "{found:?}");
}

#[test]
fn a_circle_is_seen_through_braces_and_relative_paths() {
    let files = [
        ("a", "use crate::{b::{X as Y, z}, d};\n"),
        ("b", "use c::Z;\n"),
        ("b/c", "fn f() { super::super::a::g::<u8>() }\n"),
        ("d", "use std::fmt;\n"),
    ];
    let sources =
        files.map(|(name, code)| (name.split('/').map(String::from).collect(), code.into()));
    assert_eq!(Vec::from_iter(circles(&sources.into())), [["a", "b", "b/c"]]);
}

#[test]
fn the_bindings_have_no_back_door() {
    for folder in ["c/src", "python/src"] {
        for (module, code) in sources(&root(folder), &[]) {
            assert!(
                !code.contains("::internal"),
                "{folder}: {module:?} must go through gpsf-bindings"
            );
        }
    }
}

/// The name of the type that a line declares. An associated type is indented, and does not count.
fn declared_type(line: &str) -> Option<&str> {
    let item = line.strip_prefix("pub").map_or(Some(line), |rest| Some(rest.split_once(' ')?.1))?;
    let rest = ["struct ", "enum ", "trait ", "type "]
        .iter()
        .find_map(|keyword| item.strip_prefix(keyword))?;
    rest.split(|letter: char| !letter.is_alphanumeric()).next()
}

#[test]
fn no_two_types_share_a_name() {
    let sources = Vec::from_iter(
        LAYERS.iter().flat_map(|(folder, _)| sources(&root(folder), &[]).into_values()),
    );
    let mut counts = BTreeMap::new();
    for name in sources.iter().flat_map(|source| source.lines()).filter_map(declared_type) {
        *counts.entry(name).or_insert(0) += 1;
    }
    assert!(counts.len() > 200, "{counts:?}");
    counts.retain(|_, count| *count > 1);
    // Each of these is public, and so keeps its name.
    assert_eq!(Vec::from_iter(counts), [("Error", 3), ("Precision", 2)]);
}

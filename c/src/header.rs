//! Writes the header from the source, and fails if the committed one differs.

use std::fs;

use regex_lite::Regex;

/// The files that declare something, in the order of the header.
const FILES: &str = "status table radial family span field classic saved fits/mod fits/piecewise fits/stencil quadrature";

/// What cbindgen must see in place of the types of `pointers.rs`, and of a handle that is only a name for an object.
const AS_IN_C: [(&str, &str); 4] = [
    (r": NewHandle<(\w+)>", ": *mut *mut $1"),
    (r": (?:Handle|Input)<(\w+)>", ": *const $1"),
    (r": (?:LastUse|Output)<(\w+)>", ": *mut $1"),
    (r"pub type (\w+Handle) = .*;", "pub struct $1;"),
];

#[test]
fn the_header_is_current() {
    let (folder, scratch) = (env!("CARGO_MANIFEST_DIR"), tempfile::NamedTempFile::new().unwrap());
    let read = |name| fs::read_to_string(format!("{folder}/src/{name}.rs")).unwrap();
    let mut source = String::from_iter(FILES.split(' ').map(read));
    for (pattern, plain) in AS_IN_C.into_iter().chain([(r"(?m)^(//!|mod \w+;).*", "")]) {
        source = Regex::new(pattern).unwrap().replace_all(&source, plain).into_owned();
    }
    fs::write(&scratch, source).unwrap();

    let config = cbindgen::Config::from_file(format!("{folder}/cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src(&scratch);
    let (mut fresh, path) = (Vec::new(), format!("{folder}/include/gpsf.h"));
    builder.generate().unwrap().write(&mut fresh);
    if std::env::var_os("GPSF_WRITE_HEADER").is_some() {
        fs::write(&path, &fresh).unwrap();
    }
    let committed = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(committed.as_bytes() == fresh, "run `GPSF_WRITE_HEADER=1 cargo test -p gpsf-c`");
}

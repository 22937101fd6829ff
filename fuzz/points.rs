//! Any file is valid points or an error. The first byte chooses the flags.
#![no_main]
#![allow(dead_code, reason = "only a part of the command line is called")]

use std::io::Cursor;

use crate::input::domain::Domain;
use crate::input::flags::{Decimal, Delimiter, Reading, Region};

#[path = "../src/cli/input/mod.rs"]
mod input;
#[path = "../src/cli/messages.rs"]
mod messages;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, file)) = bytes.split_first() else { return };
    let bits = |from: u32, count: u32| usize::from(choice >> from) % (1 << count);
    let coordinates = (bits(0, 1) == 1).then_some(2);
    let columns =
        [None, Some("2"), Some("all"), Some("r"), Some("x,1"), Some("2,1"), Some("0"), None];
    let reading = Reading {
        column: columns[bits(1, 3)].map(Into::into),
        decimal: [None, Some(Decimal::Point), Some(Decimal::Comma), None][bits(4, 2)],
        delimiter: (bits(6, 2) == 1).then_some(Delimiter::Comma),
        header: bits(6, 2) == 2,
        no_header: bits(6, 2) == 3,
    };

    let domain = Domain::new(&Region::default(), 1.0, coordinates);
    let numbers =
        input::points::read("file", Cursor::new(file.to_vec()), None, &reading, domain, drop);
    if let Ok(numbers) = numbers.and_then(Iterator::collect::<Result<Vec<_>, _>>) {
        assert!(numbers.len().is_multiple_of(coordinates.unwrap_or(1)));
        assert!(numbers.into_iter().all(|x| domain.reach.holds(x)));
    }
});

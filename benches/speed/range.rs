//! A function at a bandlimit that is known only at run time.

use std::hint::black_box;

use crate::timing::Cost;
use crate::workload::{aligned, shuffled, solve};

pub fn calls() {
    let table = gpsf::builtin();
    let range = table.range(1, 0, 0).unwrap();
    let mut buffer = vec![0.0; 2 * range.buffer_len()];
    let buffer = aligned(&mut buffer, range.buffer_len());
    let bandlimits = Vec::from_iter(shuffled()[..256].iter().map(|x| 16.0 + 25.0 * x));
    let each = |call: &mut dyn FnMut(f64)| {
        Cost::of(bandlimits.len(), || bandlimits.iter().for_each(|&c| call(c))).in_slots()
    };
    println!("The ground state of D=1 at c from 16 to 41, in FMA slots\n");
    println!("`range.at`: {}", each(&mut |c| _ = black_box(range.at(c, buffer).unwrap())));
    println!(
        "`bandlimit_for_leakage`: {}",
        each(&mut |c| _ = black_box(range.bandlimit_for_leakage((-2.0 * c).exp())))
    );
    println!("`table.range`: {}", each(&mut |_| _ = black_box(table.range(1, 0, 0))));
    println!("solving it: {}", each(&mut |c| _ = black_box(solve(1, c, 0, &[0]))));
}

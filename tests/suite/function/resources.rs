//! What the runtime does not use: the heap, and the parts of a mapped table that are not asked for.
#![expect(unsafe_code, reason = "an allocator that counts, and the map under test")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

struct Counting;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    static LARGEST: Cell<usize> = const { Cell::new(0) };
}

// SAFETY: every call is passed on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        LARGEST.set(LARGEST.get().max(layout.size()));
        // SAFETY: the caller keeps the same rules.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same rules.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn opening_and_evaluating_allocate_nothing() {
    let radii = Vec::from_iter((0..5000).map(|i| f64::from(i * 37 % 1000) / 999.0));
    let mut values = vec![0.0; radii.len()];
    let ground =
        gpsf::builtin().basis(1, 1.0).and_then(|basis| basis.family(0)?.radial(0)).unwrap();
    let (fast, stencil) = (ground.piecewise(1e-9).unwrap(), ground.stencil(7, 1e-9).unwrap());
    let fields = [2, 3].map(|dimension| {
        let span = gpsf_generator::Solver::new(dimension, 5.0).weight(8.0).span(1e-6).unwrap();
        span.field(&vec![1.0; span.len()]).unwrap().extended().unwrap()
    });
    let extended = ground.extended();
    let before = ALLOCATIONS.get();
    assert!(before > 0);

    let family = gpsf::builtin().basis(3, 10.0).unwrap().family(2).unwrap();
    let phi = family.radial(1).unwrap();
    phi.eval_into(&radii, &mut values).unwrap();
    phi.weighted_derivative_into(&radii, &mut values).unwrap();
    family.derivative_into(0..5, &radii[..1000], &mut values).unwrap();
    fast.eval_into(&radii, &mut values).unwrap();
    phi.second_derivative_into(&radii, &mut values).unwrap();
    gpsf::builtin().range(1, 0, 0).and_then(|range| range.bandlimit_for_rim_value(1e-6)).unwrap();
    stencil.eval_into(&radii[..625], &mut values).unwrap();
    for field in &fields {
        let (span, points) =
            (field.span(), [0.0, 0.0, 0.1, 0.0, 0.0, 0.999, 2.0, 2.0, 2.0, 2.0, 2.0, 2.0]);
        field.gradient_into(&points, &mut values[..12]).unwrap();
        field.eval_into(&points, &mut values[..12 / span.dimension()]).unwrap();
        span.adjoint_into(&points[..span.dimension()], &[1.0], &mut values[..span.len()]).unwrap();
    }
    extended.derivative_into(&[0.999, 1.5, 70.0], &mut values[..3]).unwrap();
    phi.ball_gradient_into(&[0.1, 0.2, 0.3], &mut values[..15]).unwrap();
    black_box((phi.eval(0.5), phi.eigenvalues().alpha(), family.radial(999).is_err()));
    assert_eq!(ALLOCATIONS.get(), before);
}

#[test]
fn fitting_a_forged_function_with_a_jump_gives_up_early() {
    let mut family = gpsf_runtime::internal::OwnedBlock::of(
        &crate::harness::tables::solve((1, 1.0, 0, 0)).view(),
    );
    family.steps[0].factors[1][1] *= 2.0;
    LARGEST.set(0);
    assert!(matches!(family.radial(0).piecewise(1e-9), Err(gpsf::Error::BadTolerance { .. })));
    assert!(LARGEST.get() < 1 << 20, "{} bytes", LARGEST.get());
}

#[test]
#[cfg(target_os = "linux")]
fn one_value_from_a_mapped_table_touches_little_of_it() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("large.gpsf");
    let bandlimit = 128.0 * std::f64::consts::PI;
    let grid = gpsf_generator::Grid::new([3], [bandlimit]).unwrap();
    assert!(gpsf_generator::Generator::new(&grid).write(&path).unwrap().bytes > 36_000_000);
    let resident_kib = || -> usize {
        let maps = std::fs::read_to_string("/proc/self/smaps").unwrap();
        let mut lines = maps.lines().skip_while(|line| !line.ends_with("large.gpsf"));
        let line = lines.find(|line| line.starts_with("Rss:")).unwrap();
        line.split_whitespace().nth(1).unwrap().parse().unwrap()
    };

    // SAFETY: no one else knows of the file.
    let file = unsafe { gpsf::TableFile::map(&path) }.unwrap();
    let basis = file.table().basis(3, bandlimit).unwrap();
    black_box(basis.family(200).unwrap().radial(7).unwrap().eval(0.5));
    let for_one = resident_kib();
    basis.orders().for_each(|order| _ = black_box(basis.family(order)));
    // The kernel maps cached pages around each that is touched: up to 2 MiB, in each of four places.
    assert!(for_one <= 4 * 2048 && resident_kib() > 35_000, "{for_one} KiB");
}

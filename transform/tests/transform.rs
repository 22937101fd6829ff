//! The fast transforms against their definition, and against Gaussian phantoms.

use gpsf_generator::Solver;
use gpsf_runtime::Harmonics;
use gpsf_transform::{Error, GridBasis, Projector, Settings};

fn basis(dimension: usize, size: usize, settings: Settings) -> GridBasis {
    [GridBasis::disk, GridBasis::ball][dimension - 2](size, settings).unwrap()
}

/// `(x, y)` or `(x, y, z)` of each sample, in pixels from the centre.
fn positions(dimension: usize, size: usize) -> Vec<Vec<f64>> {
    let position = |at: usize| {
        (0..dimension as u32)
            .map(|axis| (at / size.pow(axis) % size) as f64 - (size / 2) as f64)
            .collect()
    };
    (0..size.pow(dimension as u32)).map(position).collect()
}

/// `ψ_{N,n,m}` at every sample, by its definition, with 0 outside the ball.
fn sampled(
    dimension: usize,
    size: usize,
    bandlimit: f64,
    [order, index, m]: [usize; 3],
) -> Vec<f64> {
    let phi = Solver::new(dimension, bandlimit).radial(order, index).unwrap();
    let (radius, len) = ((size / 2) as f64, Harmonics::new(dimension, order).unwrap().len());
    let (mut psi, mut harmonics) = (vec![0.0; size.pow(dimension as u32)], vec![0.0; size * len]);
    for (line, psi) in psi.chunks_mut(size).enumerate() {
        let pixels = |x: usize| {
            [x, line % size, line / size].map(|at| at as f64 - radius).into_iter().take(dimension)
        };
        let inside = Vec::from_iter(
            (0..size).filter(|&x| pixels(x).map(|x| x * x).sum::<f64>() <= radius * radius),
        );
        let points = Vec::from_iter(inside.iter().flat_map(|&x| pixels(x)).map(|x| x / radius));
        phi.view().ball_into(&points, &mut harmonics[..inside.len() * len]).unwrap();
        inside.iter().zip(harmonics.chunks(len)).for_each(|(&x, harmonics)| psi[x] = harmonics[m]);
    }
    psi
}

fn analyze(basis: &GridBasis, stack: &[f64], items: usize) -> Vec<f64> {
    let mut coefficients = vec![f64::NAN; items * basis.count()];
    basis.analyze(stack, &mut coefficients).unwrap();
    coefficients
}

fn synthesize(basis: &GridBasis, coefficients: &[f64], len: usize) -> Vec<f64> {
    let mut stack = vec![f64::NAN; len];
    basis.synthesize(coefficients, &mut stack).unwrap();
    stack
}

fn dot(x: &[f64], y: &[f64]) -> f64 {
    x.iter().zip(y).map(|(x, y)| x * y).sum()
}

/// Relative, in the L2 norm.
fn distance(found: &[f64], truth: &[f64]) -> f64 {
    (found.iter().zip(truth).map(|(x, y)| (x - y).powi(2)).sum::<f64>() / dot(truth, truth)).sqrt()
}

fn noise(len: usize, random: &mut fastrand::Rng) -> Vec<f64> {
    (0..len).map(|_| random.f64() - 0.5).collect()
}

fn narrow(values: &[f64]) -> Vec<f32> {
    values.iter().map(|&value| value as f32).collect()
}

fn widen(values: &[f32]) -> Vec<f64> {
    values.iter().map(|&value| value.into()).collect()
}

#[test]
fn both_transforms_are_the_sums_that_define_them() {
    let (mut random, plain) = (fastrand::Rng::with_seed(1), Settings::default());
    for (dimension, size, settings) in [
        (2, 2, plain),
        (2, 8, plain.truncation(1e-8)),
        (2, 33, plain.bandlimit(20.0)),
        (2, 9, plain.bandlimit(1e-3).truncation(1e-8)),
        (2, 160, plain),
        (2, 512, plain),
        (3, 2, plain),
        (3, 3, plain),
        (3, 8, plain.truncation(0.01)),
        (3, 30, plain.truncation(1e-8)),
        (3, 25, plain),
        (3, 128, plain),
    ] {
        let basis = basis(dimension, size, settings);
        let (samples, indices) =
            (noise(size.pow(dimension as u32), &mut random), Vec::from_iter(basis.indices()));
        let coefficients = analyze(&basis, &samples, 1);
        assert!(indices.len() == basis.count() && indices.is_sorted());
        let volume = ((size / 2) as f64).powi(dimension as i32);
        let scale = (dot(&samples, &samples) / volume).sqrt();

        let (mut sparse, mut truth) = (vec![0.0; indices.len()], vec![0.0; samples.len()]);
        let last_of_order_0 = indices.iter().rposition(|index| index[0] == 0).unwrap();
        for at in (0..10).map(|_| random.usize(..indices.len())).chain([
            0,
            last_of_order_0,
            indices.len() - 1,
        ]) {
            let psi = sampled(dimension, size, basis.bandlimit(), indices[at]);
            let error = (coefficients[at] - dot(&psi, &samples) / volume).abs() / scale;
            assert!(error < 1e-14, "{basis:?} {:?}: {error:e}", indices[at]);
            sparse[at] += 1.0;
            truth.iter_mut().zip(psi).for_each(|(sum, psi)| *sum += psi);
        }
        let error = distance(&synthesize(&basis, &sparse, samples.len()), &truth);
        assert!(error < 1e-13, "{basis:?}: {error:e}");

        // Every entry of the two matrices counts here.
        let dense = noise(basis.count(), &mut random);
        let synthesized = synthesize(&basis, &dense, samples.len());
        let gap = dot(&dense, &coefficients) - dot(&synthesized, &samples) / volume;
        assert!(
            gap.abs() < 1e-14 * (dot(&dense, &dense) * dot(&coefficients, &coefficients)).sqrt(),
            "{basis:?}"
        );

        let (mut single_coefficients, mut single_samples) = (narrow(&dense), narrow(&samples));
        basis.analyze(&narrow(&samples), &mut single_coefficients).unwrap();
        basis.synthesize(&narrow(&dense), &mut single_samples).unwrap();
        let errors = [
            distance(&widen(&single_coefficients), &coefficients),
            distance(&widen(&single_samples), &synthesized),
        ];
        assert!(errors.iter().all(|&error| error < 3e-6), "{basis:?}: {errors:?}");
    }
}

#[test]
fn a_rotation_is_right_at_the_highest_order() {
    let ball = basis(3, 200, Settings::default().truncation(1e-8));
    let [order, ..] = ball.indices().last().unwrap();
    let mut random = fastrand::Rng::with_seed(3);
    let (harmonics, mut coefficients) =
        (Harmonics::new(3, order).unwrap(), noise(ball.count(), &mut random));
    let last = |coefficients: &[f64]| coefficients[ball.count() - harmonics.len()..].to_vec();
    let before = last(&coefficients);

    // A mirrored rotation, whose entries are nearly exact.
    let matrix = [2.0, 3.0, 6.0, 3.0, -6.0, 2.0, -6.0, -2.0, 3.0].map(|entry| entry / 7.0);
    ball.rotate_by_matrix(&mut coefficients, &matrix).unwrap();
    let at = |point: &[f64], coefficients: &[f64]| {
        let mut values = vec![0.0; harmonics.len()];
        harmonics.eval_into(point, &mut values).unwrap();
        dot(&values, coefficients)
    };
    let points = Vec::from_iter((0..50).map(|_| noise(3, &mut random)));
    let truth = Vec::from_iter(points.iter().map(|point| at(point, &before)));
    let moved = |point: &Vec<f64>| Vec::from_iter(matrix.chunks(3).map(|row| dot(row, point)));
    let found = Vec::from_iter(points.iter().map(|point| at(&moved(point), &last(&coefficients))));
    assert!(
        order > 330 && distance(&found, &truth) < 1e-12,
        "{order}: {:e}",
        distance(&found, &truth)
    );
}

#[test]
fn least_squares_undoes_synthesis_and_reports_its_progress() {
    let (disk, mut random) = (basis(2, 20, Settings::default()), fastrand::Rng::with_seed(4));
    let truth = noise(20 * disk.count(), &mut random);
    let (stack, mut found) = (synthesize(&disk, &truth, 20 * 400), truth.clone());
    assert!(distance(&analyze(&disk, &stack, 20), &truth) > 0.05);
    let shares = std::sync::Mutex::new(Vec::new());
    disk.with_progress(&|share| shares.lock().unwrap().push(share))
        .expand(&stack, &mut found, 1e-13)
        .unwrap();
    assert!(distance(&found, &truth) < 1e-12);
    let shares = shares.into_inner().unwrap();
    assert!(shares.iter().any(|share| (0.4..0.6).contains(share)) && shares.last() == Some(&1.0));
}

/// A Gaussian that is turned about the centre, from x towards y.
fn phantom(dimension: usize, size: usize, angle: f64) -> Vec<f64> {
    let centre = [2.0 * angle.cos() - angle.sin(), 2.0 * angle.sin() + angle.cos(), -1.5];
    let value = |x: Vec<f64>| {
        (-x.iter().zip(centre).map(|(x, c)| (x - c).powi(2)).sum::<f64>() / 13.0).exp()
    };
    positions(dimension, size).into_iter().map(value).collect()
}

#[test]
fn a_gaussian_comes_back_keeps_its_energy_and_turns() {
    for (dimension, size) in [(2, 40), (2, 41), (3, 40), (3, 41)] {
        let (basis, samples) =
            (basis(dimension, size, Settings::default()), phantom(dimension, size, 0.0));
        let mut coefficients = analyze(&basis, &samples, 1);
        assert!(distance(&synthesize(&basis, &coefficients, samples.len()), &samples) < 1e-9);
        let energy = (6.5 * std::f64::consts::PI / 400.0).powf(dimension as f64 / 2.0);
        assert!((dot(&coefficients, &coefficients) / energy - 1.0).abs() < 1e-12);
        basis.rotate(&mut coefficients, &[0.7]).unwrap();
        assert!(
            distance(
                &synthesize(&basis, &coefficients, samples.len()),
                &phantom(dimension, size, 0.7)
            ) < 1e-9
        );
    }
}

#[test]
fn an_item_does_not_depend_on_its_stack_its_threads_or_its_type() {
    let mut random = fastrand::Rng::with_seed(2);
    for (dimension, items) in [(2, 0), (2, 31), (2, 33), (2, 130), (3, 5)] {
        let (basis, len) = (basis(dimension, 9, Settings::default()), 9usize.pow(dimension as u32));
        let stack = noise(items * len, &mut random);
        let coefficients = analyze(&basis, &stack, items);
        let again = synthesize(&basis, &coefficients, stack.len());
        let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
        assert_eq!(pool.install(|| analyze(&basis, &stack, items)), coefficients);
        let mut single = vec![0f32; coefficients.len()];
        basis.analyze(&Vec::from_iter(stack.iter().map(|&x| x as f32)), &mut single).unwrap();
        assert!(items == 0 || distance(&widen(&single), &coefficients) < 3e-6);
        for ((item, vector), again) in
            stack.chunks(len).zip(coefficients.chunks(basis.count())).zip(again.chunks(len))
        {
            assert!(distance(&analyze(&basis, item, 1), vector) < 1e-15);
            assert!(distance(&synthesize(&basis, vector, len), again) < 1e-15);
        }
    }
}

#[test]
fn bad_input_is_an_error_that_names_its_cause() {
    let says = |result: Result<(), Error>, part: &str| {
        assert!(result.clone().unwrap_err().to_string().contains(part), "{result:?}")
    };
    let plain = Settings::default();
    for (size, settings, part) in [
        (1, plain, "from 2 to 1025"),
        (usize::MAX, plain, "from 2 to 1025"),
        (8, plain.bandlimit(13.0), "aliases"),
        (8, plain.bandlimit(f64::NAN), "bandlimit NaN"),
        (8, plain.truncation(0.0), "truncation 0.0"),
        (8, plain.bandlimit(0.1), "no function"),
    ] {
        says(GridBasis::disk(size, settings).map(drop), part);
    }
    says(GridBasis::ball(514, plain).map(drop), "from 2 to 513");

    let disk = basis(2, 8, plain);
    let (mut stack, mut coefficients) = ([0.0; 128], vec![7.0; 2 * disk.count()]);
    says(disk.analyze(&stack[1..], &mut coefficients), "multiple of 64");
    says(disk.analyze(&stack, &mut coefficients[1..]), "output");
    stack[64] = f64::INFINITY;
    says(disk.analyze(&stack, &mut coefficients), "item 1");
    says(disk.rotate(&mut coefficients, &[1.0]), "angles");
    says(disk.rotate(&mut coefficients, &[1.0, f64::NAN]), "item 1");
    says(
        disk.rotate_by_matrix(&mut coefficients, &[1.0, 0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 2.0]),
        "matrix 1 is not orthogonal",
    );
    let filters = |basis: &GridBasis, count| {
        basis.sample_filters(count, 1e-9, |_, values| values.fill(2.0)).unwrap()
    };
    says(disk.filter(&mut coefficients, &filters(&disk, 3)), "3 filters for 2");
    says(disk.filter(&mut coefficients, &filters(&basis(2, 9, plain), 1)), "another basis");
    assert!(coefficients.iter().all(|&x| x == 7.0));
    says(disk.synthesize(&vec![f32::MAX; disk.count()], &mut [0.0; 64]), "overflows");
}

#[test]
fn a_projection_sums_the_voxels_and_has_a_transpose_on_any_threads() {
    let (size, mut random) = (33, fastrand::Rng::with_seed(4));
    let ball = basis(3, size, Settings::default());
    let projector = Projector::new(&ball).unwrap();
    let (disk, blob) =
        (projector.disk(), |p: &Vec<f64>| (-(dot(p, p) - 4.0 * p[0] + 2.0 * p[2]) / 8.0).exp());
    let voxels = Vec::from_iter(positions(3, size).iter().map(blob));
    let volume = analyze(&ball, &voxels, 1);
    // The identity, and then a mirror that swaps y and z.
    let views = [
        [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0],
        [1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 1.0, 0.0],
    ]
    .concat()
    .repeat(20);
    let mut images = vec![f64::NAN; 40 * disk.count()];
    projector.project(&volume, &views, &mut images).unwrap();
    for (image, [along, up]) in
        images.chunks(disk.count()).zip([[size * size, size], [size, size * size]])
    {
        let sum = |pixel: usize| {
            (0..size).map(|at| voxels[at * along + pixel / size * up + pixel % size]).sum()
        };
        let truth = Vec::from_iter((0..size * size).map(sum));
        assert!(distance(&synthesize(disk, image, size * size), &truth) < 1e-8);
    }

    let (others, mut back) = (noise(images.len(), &mut random), vec![f64::NAN; ball.count()]);
    projector.backproject(&others, &views, &mut back).unwrap();
    let allowed = 1e-14 * (dot(&images, &images) * dot(&others, &others)).sqrt();
    assert!((dot(&images, &others) - dot(&volume, &back)).abs() < allowed);
    let (pool, mut again) =
        (rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap(), back.clone());
    pool.install(|| projector.backproject(&others, &views, &mut again)).unwrap();
    assert_eq!(again, back);

    let says = |error: Error, words: &str| assert!(error.to_string().contains(words), "{error}");
    says(Projector::new(disk).unwrap_err(), "that of a disk");
    says(projector.project(&volume[1..], &views, &mut images).unwrap_err(), "the volume has");
    says(projector.project(&volume, &views[1..], &mut images).unwrap_err(), "each needs 9");
    says(
        projector.backproject(&images, &views[9..], &mut back).unwrap_err(),
        "each of the 39 views",
    );
    assert_eq!(again, back);
}

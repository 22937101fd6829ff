//! A saved object comes back as it was, or not at all.

use std::sync::atomic::AtomicBool;

use gpsf_bindings::{
    FailureKind, FamilyObject, Finder, Keep, RadialObject, RadialQuantity, Saved, SpanObject,
    TableObject, Threads,
};

fn solving(dimension: usize, bandlimit: f64, weight: f64) -> Finder<'static> {
    Finder::new(None, Threads::Caller, dimension, bandlimit, weight)
}

fn reloaded<T: Saved>(object: &T) -> T {
    let again = T::load(&object.save().unwrap()).unwrap();
    assert!(again.save().unwrap() == object.save().unwrap());
    again
}

fn assert_comes_back(phi: RadialObject) {
    let bits = |phi: &RadialObject| {
        let quantities =
            [RadialQuantity::VALUE, RadialQuantity::DERIVATIVE, RadialQuantity::SECOND_DERIVATIVE];
        let values = [0.0, 0.3, 0.8, 0.999, 1.0]
            .map(|r| quantities.map(|quantity| phi.at(quantity, r).to_bits()));
        (values, format!("{:?} {:?}", phi.view().eigenvalues(), phi.view().coefficients()))
    };
    assert!(bits(&reloaded(&phi)) == bits(&phi), "{:?}", phi.view());
}

#[test]
fn every_function_of_the_cross_tests_comes_back_with_its_bits() {
    for line in include_str!("../../tests/fixtures/cross.jsonl").lines() {
        let fixture: serde_json::Value = serde_json::from_str(line).unwrap();
        let (dimension, c, order, index) = serde_json::from_value(fixture["case"].clone()).unwrap();
        assert_comes_back(
            solving(dimension, c, fixture["weight"].as_f64().unwrap())
                .radial(order, index)
                .unwrap(),
        );
    }
    let from_a_range = Finder::new(Some(&TableObject::BuiltIn), Threads::Caller, 2, 12.5, 0.0);
    assert_comes_back(from_a_range.radial(0, 0).unwrap());
}

#[test]
fn a_span_comes_back_with_its_functions() {
    let solved = solving(3, 10.0, 0.0).span(1e-5, &AtomicBool::new(false)).unwrap();
    let [first, second] = [reloaded(&solved).span, solved.span];
    let [x, y] = [&first, &second]
        .map(|span| span.field(&Vec::from_iter(span.abs_nu())).unwrap().eval(&[0.1, 0.2, 0.9]));
    assert!(first.indices().eq(second.indices()) && x == y);
}

#[test]
fn saved_bytes_are_refused_if_any_changes() {
    fn check<T: Saved>(object: T) {
        let is_refused = |bytes: &[u8]| {
            T::load(bytes).is_err_and(|failure| matches!(failure.kind, FailureKind::Damaged))
        };
        let mut bytes = object.save().unwrap();
        for at in 0..bytes.len() {
            bytes[at] ^= 1;
            assert!(is_refused(&bytes) && is_refused(&bytes[..at]), "{at}");
            bytes[at] ^= 1;
        }
    }
    let finder = solving(1, 1.0, 0.0);
    check::<RadialObject>(finder.radial(1, 2).unwrap());
    check::<FamilyObject>(finder.family(0, Some(Keep::Count(2))).unwrap());
    check::<SpanObject>(finder.span(0.1, &AtomicBool::new(false)).unwrap());
}

//! Chunks, forecasts and streams against one pass.

use crate::oracle::Oracle;
use crate::{assert_close, filter, noise};
use fracops::{Error, Method};

#[test]
fn a_forecast_of_the_difference_becomes_a_level() {
    assert_eq!(filter(0.5).invert_after(&[1.0, 2.0, 3.0, 4.0], &[0.0]).unwrap(), [2.5390625]);
}

#[test]
fn chunks_with_history_equal_one_pass() {
    let x = noise(1500, 11);
    for d in [-0.4, 0.5, 1.0, 1.4] {
        let filter = filter(d).mean(3.0);
        let whole = filter.apply(&x).unwrap();
        for (start, end) in [(0, 7), (7, 8), (8, 600), (1490, 1500)] {
            let part = filter.apply_after(&x[..start], &x[start..end]).unwrap();
            assert_close(&part, &whole[start..end], 1e-12);
            let back = filter.invert_after(&x[..start], &whole[start..end]).unwrap();
            assert_close(&back, &x[start..end], 1e-11);
        }
    }
}

#[test]
fn a_stream_gives_the_bits_of_one_pass_however_it_is_fed() {
    let x = noise(6000, 12);
    for d in [-2.3, -1.0, -0.4, 0.0, 0.4, 1.5, 2.0, 3.7] {
        let filter = filter(d).mean(0.5).method(Method::Exponentials);
        let streams = [filter.stream(6000).unwrap(), filter.inverse_stream(6000).unwrap()];
        for (stream, whole) in streams.iter().zip([filter.apply(&x), filter.invert(&x)]) {
            let whole = whole.unwrap();
            let mut by_value = stream.clone();
            assert_eq!(x.iter().map(|&x| by_value.push(x).unwrap()).collect::<Vec<_>>(), whole);
            for size in [1, 5, 16, 37, 200, 2001] {
                let mut stream = stream.clone();
                let chunks = x.chunks(size).flat_map(|chunk| stream.extend(chunk).unwrap());
                assert_eq!(chunks.collect::<Vec<_>>(), whole, "d = {d}, chunks of {size}");
            }
        }
    }
}

#[test]
fn the_longest_horizon_is_as_accurate_as_any() {
    let x = noise(3000, 13);
    for d in [-0.5, 0.4, 1.5] {
        let output = filter(d).stream(1 << 40).unwrap().extend(&x).unwrap();
        assert!(Oracle::new(d, x.len()).worst_error(&x, &output, 0..x.len()) < 1e-14);
    }
}

#[test]
fn a_stream_allocates_nothing() {
    let (x, mut out) = (noise(100, 14), [0.0; 100]);
    let mut stream = filter(-1.4).stream(1000).unwrap();
    let used = allocation_counter::measure(|| {
        stream.push(1.0).unwrap();
        stream.extend_into(&x, &mut out).unwrap();
    });
    assert_eq!(used.count_total, 0);
}

#[test]
fn a_refused_value_leaves_the_stream_as_it_was() {
    let mut stream = filter(0.5).stream(4).unwrap();
    stream.extend(&[1.0, 2.0]).unwrap();
    assert!(stream.push(f64::NAN).is_err());
    assert!(stream.extend(&[3.0, f64::INFINITY]).is_err());
    assert!(matches!(
        stream.extend(&[0.0; 3]),
        Err(Error::HorizonSpent { horizon: 4, remaining: 2, .. })
    ));
    assert_eq!(stream.extend(&[3.0, 4.0]).unwrap(), [1.875, 2.1875]);
    assert_eq!((stream.position(), stream.remaining()), (4, 0));
    assert!(matches!(stream.push(5.0), Err(Error::HorizonSpent { horizon: 4, remaining: 0, .. })));
}

#[test]
fn peeking_gives_the_fractional_lag_and_changes_nothing() {
    let x = noise(400, 21);
    for d in [-1.3, 0.4, 1.0, 2.7] {
        let (whole, lagged) = (filter(d).apply(&x).unwrap(), filter(d).lag(&x).unwrap());
        let mut stream = filter(d).stream(400).unwrap();
        for start in (0..400).step_by(40) {
            assert_close(&[-stream.peek().unwrap()], &[lagged[start]], 1e-12);
            assert_eq!(stream.extend(&x[start..start + 40]).unwrap(), whole[start..start + 40]);
        }
    }
}

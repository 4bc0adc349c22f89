//! The fractional difference, with a new order at each call.

use crate::measure::{around, duration, heading, race, row, versus};
use crate::{Outcome, peers};
use fracops::{FracDiff, Method, Plan};
use std::hint::black_box;

fn series(n: usize) -> Vec<f64> {
    (0..n).map(|t| (t as f64 * 0.7).sin() + 1e-3 * t as f64).collect()
}

fn orders() -> impl FnMut() -> f64 {
    let mut calls = 0_u32;
    move || {
        calls += 1;
        0.3 + 1e-3 * f64::from(calls % 200)
    }
}

fn planned(x: &[f64], method: Method) -> Result<impl FnMut(), fracops::Error> {
    let (mut plan, mut out) = (Plan::with_method(x.len(), method)?, vec![0.0; x.len()]);
    let mut order = orders();
    Ok(move || plan.apply_into(order(), black_box(x), black_box(&mut out)).expect("finite data"))
}

/// The convolution as a careful user of realfft would write it: plans and buffers made once.
fn cached_realfft(x: &[f64]) -> Result<impl FnMut(), fracops::InputError> {
    let len = fts_core::fft::smooth_len("n", 2 * x.len() - 1)?;
    let mut planner = realfft::RealFftPlanner::<f64>::new();
    let (forward, inverse) = (planner.plan_fft_forward(len), planner.plan_fft_inverse(len));
    let (mut signal, mut scratch) = (forward.make_input_vec(), forward.make_scratch_vec());
    let (mut kernel, mut spectrum) = (forward.make_output_vec(), forward.make_output_vec());
    let mut order = orders();
    Ok(move || {
        let (d, mut weight) = (order(), 1.0 / len as f64);
        for (lag, slot) in signal[..x.len()].iter_mut().enumerate() {
            *slot = weight;
            weight *= 1.0 - (1.0 + d) / (lag + 1) as f64;
        }
        signal[x.len()..].fill(0.0);
        forward.process_with_scratch(&mut signal, &mut kernel, &mut scratch).expect("sized");
        signal[..x.len()].copy_from_slice(x);
        signal[x.len()..].fill(0.0);
        forward.process_with_scratch(&mut signal, &mut spectrum, &mut scratch).expect("sized");
        spectrum.iter_mut().zip(&kernel).for_each(|(value, gain)| *value *= gain);
        inverse.process_with_scratch(&mut spectrum, &mut signal, &mut scratch).expect("sized");
        black_box(&signal[..x.len()]);
    })
}

pub(crate) fn against_peers() -> Outcome {
    let columns =
        ["n", "fracops", "realfft, cached plan", "scipy fftconvolve", "pyFFTW, cached plan"];
    heading("Fractional difference", &columns);
    for n in [1_000, 10_000, 100_000, 1_000_000, 5_800_000] {
        let x = series(n);
        let mut realfft = cached_realfft(&x)?;
        let (ours, (realfft, [scipy, fftw])) = around(&mut planned(&x, Method::Auto)?, || {
            around(&mut realfft, || ["fftconvolve", "pyfftw"].map(|peer| peers::time(peer, n)))
        });
        let rivals = [Some(realfft), scipy?, fftw?];
        row(&[
            [n.to_string(), duration(ours)].as_slice(),
            &rivals.map(|rival| versus(rival, ours)),
        ]
        .concat());
    }

    let x = &series(1_000_000);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.map(|pool| move || drop(black_box(pool.install(|| fracops::diff(x, 0.4)))))
    };
    let [one, two] = race([&mut on(1)?, &mut on(2)?]);
    println!("\nOn a million values, two threads are {:.2} times as fast as one.", one / two);

    let x = series(5_800_000);
    let used = allocation_counter::measure(|| drop(black_box(fracops::diff(&x, 0.4))));
    let extra = used.bytes_max - size_of_val(&x[..]) as u64;
    println!("Heap beyond input and output at n = {}: {:.0} kB.", x.len(), extra as f64 / 1e3);

    let fresh = FracDiff::new(0.4)?.stream(1_000_000_000)?;
    let [pushes] = race([&mut || {
        let mut stream = fresh.clone();
        x[..100_000].iter().for_each(|&value| drop(black_box(stream.push(value))));
    }]);
    println!("A stream with a horizon of 10^9: {} per value.", duration(pushes / 1e5));
    Ok(())
}

pub(crate) fn methods() -> Outcome {
    let columns = ["n", "default", "direct", "FFT", "exponentials", "default / best"];
    heading("The default against the three methods", &columns);
    let sizes = [
        10, 30, 64, 100, 128, 160, 192, 224, 256, 300, 400, 512, 1000, 4096, 10_000, 100_000,
        1_000_000,
    ];
    for n in sizes {
        let x = series(n);
        let [default, fft, exponentials, direct] = race([
            &mut planned(&x, Method::Auto)?,
            &mut planned(&x, Method::Fft)?,
            &mut planned(&x, Method::Exponentials)?,
            &mut planned(&x[..n.min(10_000)], Method::Direct)?,
        ]);
        let direct = (n <= 10_000).then_some(direct);
        let best = fft.min(exponentials).min(direct.unwrap_or(f64::INFINITY));
        row(&[
            n.to_string(),
            duration(default),
            direct.map_or("not run".into(), duration),
            duration(fft),
            duration(exponentials),
            format!("{:.2}", default / best),
        ]);
    }
    Ok(())
}

//! Simulation, per path, with the set-up done beforehand.

use crate::measure::{around, duration, heading, race, row, versus};
use crate::{Outcome, peers};
use fbm_sim::{Arfima, Fgn, Method, MonteCarlo, Plan, ProcessType};
use std::hint::black_box;

const SIZES: [usize; 2] = [1024, 1 << 20];

fn drawing(mut plan: Plan) -> impl FnMut() {
    let (mut rng, mut path) = (fbm_sim::stream(1, 0), vec![0.0; plan.len()]);
    move || plan.sample_into(&mut rng, black_box(&mut path)).expect("a finite path")
}

pub(crate) fn fgn() -> Outcome {
    heading("fGn, H = 0.7", &["n", "fbm-sim", "stochastic-rs", "NumPy, two paths per FFT"]);
    for n in SIZES {
        let rivals = || ["stochastic-rs", "numpy-fgn-pair"].map(|peer| peers::time(peer, n));
        let (ours, [stochastic, numpy]) = around(&mut drawing(Fgn::new(0.7)?.plan(n)?), rivals);
        row(&[
            n.to_string(),
            duration(ours),
            versus(stochastic?, ours),
            versus(numpy?.map(|pair| pair / 2.0), ours),
        ]);
    }
    Ok(())
}

pub(crate) fn arfima() -> Outcome {
    let columns = ["n", "type II", "type I, default", "presample factor", "circulant", "wavelet"];
    heading("ARFIMA(1, 0.3, 1), and each exact method's time over type II's", &columns);
    let process = Arfima::new(0.3)?.ar(&[0.7]).ma(&[0.3]);
    for n in SIZES {
        let by = |method| process.clone().method(method).plan(n).map(drawing);
        let [type_ii, others @ ..] = race([
            &mut drawing(process.clone().process_type(ProcessType::II).plan(n)?),
            &mut by(Method::Auto)?,
            &mut by(Method::PresampleFactor)?,
            &mut by(Method::Circulant)?,
            &mut by(Method::Wavelet)?,
        ]);
        let others = others.map(|time| format!("{} ({:.2}x)", duration(time), time / type_ii));
        row(&[[n.to_string(), duration(type_ii)].as_slice(), &others].concat());
    }

    let plan = &process.plan(1024)?;
    let on = |threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().map(|pool| {
            move || {
                drop(black_box(
                    pool.install(|| plan.distribution(&MonteCarlo::new(10_000, 1), |x| x[0])),
                ))
            }
        })
    };
    let [one, two] = race([&mut on(1)?, &mut on(2)?]);
    println!(
        "\n10,000 replications of 1,024: {} on one thread, {} on two ({:.2}x).",
        duration(one),
        duration(two),
        one / two
    );
    Ok(())
}

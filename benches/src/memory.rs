//! Estimators and tests, from the data to the result.

use crate::measure::{around, duration, heading, race, row, versus};
use crate::{Outcome, peers};
use fbm_sim::{Arfima, MonteCarlo, Plan};
use longmem_est::{
    Adf, Dfa, Memory, MemoryMethod, Multifractal, SeriesKind, SmallestD, TwoStepElw,
};
use std::hint::black_box;

fn random_walk(n: usize) -> Result<Plan, fbm_sim::Error> {
    Arfima::new(1.0)?.mean(100.0).plan(n)
}

pub(crate) fn two_step_elw() -> Outcome {
    heading("Two-step exact local Whittle, with every minimum", &["n", "longmem-est", "pyelw"]);
    for n in [250, 2517, 100_000, 1_000_000] {
        let x = Arfima::new(0.4)?.plan(n)?.sample(&mut fbm_sim::stream(1, 0))?;
        let mut fit = || drop(black_box(TwoStepElw::new().fit(&x).expect("a usable series")));
        let (ours, pyelw) = around(&mut fit, || peers::time("pyelw", n));
        row(&[n.to_string(), duration(ours), versus(pyelw?, ours)]);
    }
    Ok(())
}

pub(crate) fn robust() -> Outcome {
    heading(
        "The robust Whittle estimators, as multiples of the default's time",
        &["n", "elw2", "lpw", "lwn", "lwlfc", "lwplfc"],
    );
    for n in [250, 2500, 1_000_000] {
        let x = Arfima::new(0.4)?.plan(n)?.sample(&mut fbm_sim::stream(1, 0))?;
        let methods = [
            MemoryMethod::Elw2,
            MemoryMethod::Lpw,
            MemoryMethod::Lwn,
            MemoryMethod::Lwlfc,
            MemoryMethod::Lwplfc,
        ];
        let x = &x;
        let mut fits = methods.map(|method| {
            move || drop(black_box(Memory::new(method).fit(x).expect("a usable series")))
        });
        let times = race(fits.each_mut().map(|fit| fit as &mut dyn FnMut()));
        let multiples =
            times[1..].iter().map(|time| format!("{} ({:.1})", duration(*time), time / times[0]));
        row(&Vec::from_iter([n.to_string(), duration(times[0])].into_iter().chain(multiples)));
    }
    Ok(())
}

pub(crate) fn fluctuations() -> Outcome {
    heading(
        "DFA with its interval, and MFDFA",
        &["n", "DFA", "antropy", "MFDFA", "the package MFDFA"],
    );
    for n in [250, 1000, 2500, 10_000, 100_000, 1_000_000] {
        let x = fbm_sim::Fgn::new(0.7)?.plan(n)?.sample(&mut fbm_sim::stream(1, 0))?;
        let kind = SeriesKind::Increments;
        let mut fit = || _ = black_box(Dfa::new(kind).fit(&x).expect("a usable series").interval());
        let (dfa, antropy) = around(&mut fit, || peers::time("antropy", n));
        let mut fit = || drop(black_box(Multifractal::new(kind).fit(&x).expect("a usable series")));
        let (mfdfa, package) = around(&mut fit, || peers::time("mfdfa", n));
        row(&[
            n.to_string(),
            duration(dfa),
            versus(antropy?, dfa),
            duration(mfdfa),
            versus(package?, mfdfa),
        ]);
    }
    Ok(())
}

pub(crate) fn adf() -> Outcome {
    heading("ADF, by BIC over 30 lags", &["n", "longmem-est", "arch", "our heap"]);
    for n in [250, 2517, 100_000] {
        let x = random_walk(n)?.sample(&mut fbm_sim::stream(1, 0))?;
        let mut test =
            || drop(black_box(Adf::new().max_lags(30).test(&x).expect("a usable series")));
        let heap = allocation_counter::measure(test).bytes_max as f64;
        let (ours, arch) = around(&mut test, || peers::time("arch-adf", n));
        row(&[n.to_string(), duration(ours), versus(arch?, ours), format!("{:.2} MB", heap / 1e6)]);
    }

    let walks = random_walk(230_000)?.paths(&MonteCarlo::new(5, 1))?;
    let [search] = race([&mut || {
        drop(black_box(SmallestD::new().fit_columns(walks.view()).expect("walks pass")))
    }]);
    println!("\nThe smallest d of five random walks of 230,000: {}.", duration(search));
    Ok(())
}

pub(crate) fn fgn() -> Outcome {
    heading("The H of fGn", &["n", "exact", "whittlehurst", "Whittle", "whittlehurst"]);
    for n in [250, 2500, 10_000, 100_000, 1_000_000] {
        let x = fbm_sim::Fgn::new(0.7)?.plan(n)?.sample(&mut fbm_sim::stream(1, 0))?;
        let mut cells = vec![n.to_string()];
        for (method, peer) in
            [(MemoryMethod::Fgn, "whittlehurst-exact"), (MemoryMethod::Whittle, "whittlehurst")]
        {
            let mut fit = || drop(black_box(Memory::new(method).fit(&x).expect("a usable series")));
            // The peer's exact method takes quadratic time.
            let is_feasible = method == MemoryMethod::Whittle || n <= 10_000;
            let (ours, theirs) =
                around(&mut fit, || if is_feasible { peers::time(peer, n) } else { Ok(None) });
            cells.extend([duration(ours), versus(theirs?, ours)]);
        }
        row(&cells);
    }
    Ok(())
}

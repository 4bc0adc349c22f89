//! Seeds, threads, ranges, progress and allocation.

use fbm_sim::{
    Arfima, Error, Fbm, Fgn, Method, MonteCarlo, Plan, ProcessType, Shocks, VectorArfima,
};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

fn one_plan_of_each_kind() -> Vec<Plan> {
    let arfima = Arfima::new(1.3).unwrap().ar(&[0.5, -0.2]).ma(&[0.3]);
    let methods = [
        Method::Auto,
        Method::PresampleFactor,
        Method::InterpolatedFactor,
        Method::PresampleLags(50),
        Method::Harmonic(512),
        Method::Cholesky,
        Method::Circulant,
        Method::Wavelet,
        Method::Aggregation(3),
    ];
    let others = [
        arfima.clone().shocks(Shocks::StudentT(4.0)).process_type(ProcessType::II).plan(300),
        VectorArfima::new(&[0.1, 0.9]).unwrap().plan(300),
        Fgn::new(0.3).unwrap().plan(300),
        Fbm::new(0.3).unwrap().process_type(ProcessType::II).plan(300),
        Fbm::new(0.3).unwrap().plan_at(&[0.0, 1.0, 3.0]),
    ];
    let plans = methods.map(|method| arfima.clone().method(method).plan(300));
    plans.into_iter().chain(others).map(Result::unwrap).collect()
}

#[test]
fn threads_and_splits_change_no_bit() {
    let pools = [1, 2, 8]
        .map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    for plan in one_plan_of_each_kind() {
        let [one, two, eight] = pools
            .each_ref()
            .map(|pool| pool.install(|| plan.paths(&MonteCarlo::new(50, 1)).unwrap()));
        assert!(one == two && one == eight, "{:?}", plan.method());
        let part = plan.paths(&MonteCarlo::range(20..50, 1)).unwrap();
        assert_eq!(part, one.slice(fbm_sim::ndarray::s![.., 20 * plan.series()..]));
        assert_ne!(plan.paths(&MonteCarlo::new(50, 2)).unwrap(), one);
    }
}

#[test]
fn drawing_allocates_nothing() {
    for mut plan in one_plan_of_each_kind() {
        let (mut rng, mut path) = (fbm_sim::stream(1, 0), vec![0.0; plan.len()]);
        let used = allocation_counter::measure(|| plan.sample_into(&mut rng, &mut path).unwrap());
        assert_eq!(used.count_total, 0, "{:?}", plan.method());
    }
}

#[test]
fn progress_rises_to_the_total_and_can_cancel() {
    let plan = Fgn::new(0.7).unwrap().plan(10).unwrap();
    let seen = Arc::new(Mutex::new(Vec::new()));
    let (log, caller) = (Arc::clone(&seen), std::thread::current().id());
    let watched = MonteCarlo::new(1000, 1).progress(move |done, total| {
        assert_eq!((total, std::thread::current().id()), (1000, caller));
        log.lock().unwrap().push(done);
        ControlFlow::Continue(())
    });
    plan.paths(&watched).unwrap();
    let seen = seen.lock().unwrap();
    assert!(seen.is_sorted() && seen.last() == Some(&1000));

    let cancelled = MonteCarlo::new(1000, 1).progress(|_, _| ControlFlow::Break(()));
    assert_eq!(plan.distribution(&cancelled, |x| x[0]), Err(Error::Cancelled));
}

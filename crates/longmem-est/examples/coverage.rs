//! Measures how often the 95% intervals hold the truth, and how often a fit warns, as Markdown.

use fbm_sim::{Arfima, Fgn, MonteCarlo, Plan, Shocks};
use longmem_est::{Error, MeanTest, Memory, MemoryMethod as Method, Named, Season, Taper, Warning};
use std::f64::consts::TAU;

const LENGTHS: [usize; 3] = [250, 1000, 2500];
const REPLICATIONS: u64 = 4000;
/// The warnings that an estimate is near the end of a method's range.
const AT_END: [&str; 5] =
    ["outside-theory", "hurst-at-end", "interval-at-end", "mean-may-not-exist", "no-mean"];

/// A process, its `d`, and what is then done to each path, given white noise to do it with.
struct Design {
    name: &'static str,
    d: f64,
    plan: fn(usize) -> Result<Plan, fbm_sim::Error>,
    spoil: fn(&mut [f64], &[f64]),
}

const fn clean(
    name: &'static str,
    d: f64,
    plan: fn(usize) -> Result<Plan, fbm_sim::Error>,
) -> Design {
    Design { name, d, plan, spoil: |_, _| {} }
}

const DESIGNS: [(Design, Option<Method>); 12] = [
    (clean("FN(0.3)", 0.3, |n| Arfima::new(0.3)?.plan(n)), None),
    (clean("FN(0.48)", 0.48, |n| Arfima::new(0.48)?.plan(n)), None),
    (clean("fGn, H = 0.8", 0.3, |n| Fgn::new(0.8)?.plan(n)), None),
    (
        clean("FN(0.3), t(4) shocks", 0.3, |n| {
            Arfima::new(0.3)?.shocks(Shocks::StudentT(4.0)).plan(n)
        }),
        None,
    ),
    (
        Design {
            name: "GARCH(0.1, 0.85)",
            d: 0.0,
            plan: |n| Arfima::new(0.0)?.plan(n),
            spoil: garch,
        },
        None,
    ),
    (clean("FN(0.2), AR 0.3", 0.2, |n| Arfima::new(0.2)?.ar(&[0.3]).plan(n)), Some(Method::Lpw)),
    (clean("FN(0.2), AR 0.6", 0.2, |n| Arfima::new(0.2)?.ar(&[0.6]).plan(n)), Some(Method::Lpw)),
    (clean("FN(0.2), AR 0.8", 0.2, |n| Arfima::new(0.2)?.ar(&[0.8]).plan(n)), Some(Method::Lpw)),
    (
        clean("AR(2), a cycle of about 40", 0.0, |n| {
            Arfima::new(0.0)?.ar(&[1.94 * (TAU / 40.0).cos(), -0.97 * 0.97]).plan(n)
        }),
        None,
    ),
    (
        Design {
            name: "FN(0.4) + noise of sd 2",
            d: 0.4,
            plan: |n| Arfima::new(0.4)?.plan(n),
            spoil: noise,
        },
        Some(Method::Lwn),
    ),
    (
        Design {
            name: "White noise + shifts",
            d: 0.0,
            plan: |n| Arfima::new(0.0)?.plan(n),
            spoil: shifts,
        },
        Some(Method::Lwlfc),
    ),
    (
        Design {
            name: "FN(0.3) + sine of period 12",
            d: 0.3,
            plan: |n| Arfima::new(0.3)?.plan(n),
            spoil: sine,
        },
        Some(Method::Elw2),
    ),
];

fn garch(x: &mut [f64], _: &[f64]) {
    let mut variance = 1.0_f64;
    for value in x {
        *value *= variance.sqrt();
        variance = 0.05 + 0.1 * *value * *value + 0.85 * variance;
    }
}

fn noise(x: &mut [f64], white: &[f64]) {
    x.iter_mut().zip(white).for_each(|(value, white)| *value += 2.0 * white);
}

/// Standard normal jumps, five in a sample on average.
fn shifts(x: &mut [f64], white: &[f64]) {
    let rare = fts_core::distributions::normal_quantile(5.0 / x.len() as f64);
    let (mut level, (dates, sizes)) = (0.0, white.split_at(x.len()));
    for (value, (&date, size)) in x.iter_mut().zip(dates.iter().zip(sizes)) {
        level += if date < rare { *size } else { 0.0 };
        *value += level;
    }
}

fn sine(x: &mut [f64], _: &[f64]) {
    x.iter_mut().zip(0..).for_each(|(value, t)| *value += (TAU * f64::from(t) / 12.0).sin());
}

/// The percentage of paths with each event.
fn rates<const K: usize>(
    plan: &Plan,
    events: impl Fn(&[f64]) -> [bool; K] + Sync,
) -> Result<[f64; K], Error> {
    let shares =
        plan.distributions(&MonteCarlo::new(REPLICATIONS, 1), |x| events(x).map(f64::from))?;
    Ok(shares.map(|share| 100.0 * share.mean().value()))
}

fn warns(warnings: &[Warning]) -> bool {
    warnings.iter().any(|warning| !AT_END.contains(&warning.code()))
}

/// Whether a fit covers `d`, and whether it warns.
fn judge(settings: &Memory, x: &[f64], d: f64) -> [bool; 2] {
    settings.fit(x).map_or([false; 2], |fit| [fit.interval().contains(d), warns(fit.warnings())])
}

/// The least and the most coverage over `plans`, and the most warnings, at each length.
fn clean_row(
    name: &str,
    plans: impl Fn(usize) -> Vec<(f64, Plan)>,
    outcome: impl Fn(&[f64], f64) -> [bool; 2] + Sync,
) -> Result<(), Error> {
    print!("| {name} |");
    for n in LENGTHS {
        let (mut least, mut most, mut alarms) = (100.0_f64, 0.0_f64, 0.0_f64);
        for (d, plan) in plans(n) {
            let [covers, warns] = rates(&plan, |x| outcome(x, d))?;
            (least, most, alarms) = (least.min(covers), most.max(covers), alarms.max(warns));
        }
        print!(" {least:.1}-{most:.1}, {alarms:.0} |");
    }
    println!();
    Ok(())
}

fn fractional(orders: &[f64], n: usize) -> Vec<(f64, Plan)> {
    orders
        .iter()
        .filter_map(|&d| Some((d, Arfima::new(d).and_then(|it| it.plan(n)).ok()?)))
        .collect()
}

fn gaussian(orders: &[f64], n: usize) -> Vec<(f64, Plan)> {
    orders
        .iter()
        .filter_map(|&d| Some((d, Fgn::new(d + 0.5).and_then(|it| it.plan(n)).ok()?)))
        .collect()
}

fn clean_series() -> Result<(), Error> {
    const WIDE: [f64; 7] = [-0.3, 0.0, 0.3, 0.48, 0.6, 1.0, 1.3];
    const HURST: [f64; 4] = [-0.3, 0.0, 0.2, 0.4];
    println!("| Method | n = 250 | 1,000 | 2,500 |\n|---|---|---|---|");
    let by_name =
        |method: Method| (format!("`{}`", method.name().unwrap_or_default()), Memory::new(method));
    for (name, settings) in [Method::Elw2, Method::Lpw].map(by_name) {
        clean_row(&name, |n| fractional(&WIDE, n), |x, d| judge(&settings, x, d))?;
    }
    for (taper, value) in &Taper::NAMES[1..] {
        let mut settings = Memory::new(Method::Lw);
        settings.taper = Some(*value);
        clean_row(
            &format!("`lw --taper {taper}`"),
            |n| fractional(&WIDE, n),
            |x, d| judge(&settings, x, d),
        )?;
    }
    for (name, settings) in [Method::Lw, Method::Gph].map(by_name) {
        clean_row(
            &name,
            |n| fractional(&[-0.3, 0.0, 0.2, 0.45], n),
            |x, d| judge(&settings, x, d),
        )?;
    }
    for (name, settings) in [Method::Dfa, Method::Rs].map(by_name) {
        clean_row(
            &name,
            |n| [fractional(&HURST, n), gaussian(&HURST, n)].concat(),
            |x, d| judge(&settings, x, d),
        )?;
    }
    clean_row(
        "`whittle`",
        |n| gaussian(&[-0.3, 0.3], n),
        |x, d| judge(&Memory::new(Method::Whittle), x, d),
    )?;
    let mean = |trend: bool| {
        move |x: &[f64], _| {
            let result = MeanTest::new().trend(trend).test(x);
            // A series that is said to have no mean gets no interval that could miss.
            result.map_or([false; 2], |it| {
                [it.interval().is_none_or(|it| it.contains(0.0)), warns(it.warnings())]
            })
        }
    };
    clean_row("`fts mean`", |n| fractional(&[-0.3, 0.0, 0.2, 0.45], n), mean(false))?;
    clean_row("`fts mean --trend`", |n| fractional(&[-0.3, 0.0, 0.3, 0.6, 1.0], n), mean(true))
}

fn contaminated_series() -> Result<(), Error> {
    println!(
        "\n| Design | Covers | Warns | Covers or warns | Its cure covers |\n|---|---|---|---|---|"
    );
    for (design, method) in DESIGNS {
        let mut cure = method.map(Memory::new);
        cure.iter_mut()
            .filter(|it| it.method == Method::Elw2)
            .for_each(|it| it.season = Some(Season::new(12.0)));
        let mut columns = vec![Vec::new(); 4];
        for n in LENGTHS {
            let white = Arfima::new(0.0)?.plan(2 * n)?;
            let outcome = |x: &[f64]| {
                let (mut x, mut rng) = (x.to_vec(), fbm_sim::stream(x[0].to_bits(), 0));
                (design.spoil)(
                    &mut x,
                    &white.clone().sample(&mut rng).expect("white noise is finite"),
                );
                let [covers, warns] = judge(&Memory::default(), &x, design.d);
                [
                    covers,
                    warns,
                    covers || warns,
                    cure.as_ref().is_some_and(|cure| judge(cure, &x, design.d)[0]),
                ]
            };
            columns
                .iter_mut()
                .zip(rates(&(design.plan)(n)?, outcome)?)
                .for_each(|(column, rate)| column.push(format!("{rate:.0}")));
        }
        let cells = Vec::from_iter(columns.iter().map(|column| column.join(" / ")));
        let cured = cure.map_or(String::new(), |cure| {
            let name = if cure.season.is_some() {
                "--season 12"
            } else {
                cure.method.name().unwrap_or_default()
            };
            format!("`{name}`: {}", cells[3])
        });
        println!("| {} | {} | {cured} |", design.name, cells[..3].join(" | "));
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    clean_series()?;
    contaminated_series()
}

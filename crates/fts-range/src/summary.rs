//! The study in words and tables.

use crate::{BANDWIDTH_POWERS, Prediction, RangeFit, UnitRootTests};
use std::fmt;

const LEVEL: f64 = 0.05;

impl RangeFit {
    /// What the results say, a sentence or two for each question. Tests are at the 5% level.
    pub fn conclusions(&self) -> Vec<String> {
        let volatility = self.prices().volatility();
        let [high, low, range] = self.series().each_ref().map(|series| &series.elw[1]);
        let equal = self.equal_d()[1].p_value();
        let interval = range.interval();
        let memory = match (interval.lower(), interval.upper()) {
            (0.5.., _) => "has long memory and is not stationary",
            (0.0.., ..0.5) => "has long memory and is stationary",
            (0.0.., _) => "has long memory, and may or may not be stationary",
            _ => "shows no significant long memory",
        };
        let semiparametric = self.semiparametric_rank().rank();
        let cointegration = match (self.rank_tests().rank(LEVEL), semiparametric) {
            (Some(1), 1) => {
                "The high and the low are cointegrated: both methods find rank 1.".into()
            }
            (Some(rank), _) => format!(
                "The FCVAR's tests find rank {rank} and Nielsen and Shimotsu's criterion rank \
                 {semiparametric}; cointegration means rank 1."
            ),
            (None, _) => format!(
                "Nielsen and Shimotsu's criterion finds rank {semiparametric}; cointegration means \
                 rank 1. The FCVAR's tests have no p-values with these settings; `fts fcvar rank` with --bootstrap 199 gives them."
            ),
        };
        let verdict = |p_value: f64| match p_value {
            ..0.001 => "rejected (p < 0.001)".into(),
            ..LEVEL => format!("rejected (p = {p_value:.3})"),
            _ => format!("not rejected (p = {p_value:.3})"),
        };
        let flat = self.prices().range().iter().filter(|&&range| range == 0.0).count();
        let caution = (flat * 20 > self.prices().n()).then(|| {
            format!(
                "Trust none of what follows: {flat} of the {} days have no range.",
                self.prices().n()
            )
        });
        let findings = [
            format!(
                "Parkinson's volatility is {:.2}% a day, or {:.1}% over 252 days.",
                100.0 * volatility,
                100.0 * volatility * 252_f64.sqrt()
            ),
            format!(
                "The high has order {:.2} and the low {:.2}, where a random walk has 1. Equal orders are {}.",
                high.d(),
                low.d(),
                verdict(equal)
            ),
            format!(
                "The range {memory}: its order is {:.2} (95% interval {:.2} to {:.2}), and {:.2} by the FCVAR.",
                range.d(),
                interval.lower(),
                interval.upper(),
                self.range_order()
            ),
            cointegration,
            format!(
                "The cointegrating vector is (1, {:.4}). That it is (1, -1), which makes the relation the range, is {}.",
                self.free_fit().model().beta()[[1, 0]],
                verdict(self.spread_regression().p_value())
            ),
        ];
        caution.into_iter().chain(findings).collect()
    }
}

/// A result's summary without its warnings, which the study lists together.
fn tables_of(result: impl fmt::Display) -> String {
    let text = result.to_string();
    text.split("\nWarning: ").next().unwrap_or_default().to_owned()
}

impl fmt::Display for RangeFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Daily highs and lows: {} days\n", self.prices().n())?;
        writeln!(
            f,
            "P-values     ADF: constant   trend  differences   KPSS: constant   trend  differences"
        )?;
        for series in self.series() {
            let cells = |tests: &UnitRootTests| {
                let [constant, trend, differences] =
                    [&tests.constant, &tests.trend, &tests.differences].map(|test| test.p_value());
                format!("{constant:>17.4} {trend:>7.4} {differences:>12.4}")
            };
            writeln!(f, "  {:<7}{}{}", series.name, cells(&series.adf), cells(&series.kpss))?;
        }
        write!(f, "\nOrders   ")?;
        for name in ["ELW", "GPH"] {
            BANDWIDTH_POWERS.iter().try_for_each(|power| write!(f, "   {name}, m = n^{power}"))?;
        }
        for series in self.series() {
            write!(f, "\n  {:<7}", series.name)?;
            let mut fits = series.elw.iter().chain(&series.gph);
            fits.try_for_each(|fit| write!(f, "{:>9.3} ({:.3})", fit.d(), fit.se()))?;
        }
        for (test, power) in self.equal_d().iter().zip(BANDWIDTH_POWERS) {
            let (statistic, p_value) = (test.statistic(), test.p_value());
            write!(f, "\n  Equal orders, m = n^{power}: T0 = {statistic:.4}, p = {p_value:.4}")?;
        }
        writeln!(f, "\n\n{}\n", tables_of(self.semiparametric_rank()))?;
        writeln!(f, "{}\n\n{}\n", tables_of(self.rank_tests()), tables_of(self.free_fit()))?;
        writeln!(f, "{}\n", tables_of(self.spread_fit()))?;
        writeln!(
            f,
            "Test of beta = (1, -1)\n  {}\n  {}",
            self.spread_regression(),
            tables_of(self.spread_test())
        )?;
        writeln!(
            f,
            "  The conclusion rests on the regression, since the ratio often rejects a true spread.\n"
        )?;

        let forecast = self.forecast();
        write!(
            f,
            "Forecasts, with 95% intervals\n  day{:>34}{:>34}{:>28}",
            "high", "low", "range"
        )?;
        let decimals = (5.0 - forecast.low()[0].median.log10().floor()).clamp(0.0, 12.0) as usize;
        let cell = |Prediction { median, interval }: Prediction, decimals: usize| {
            format!(
                "{median:.decimals$} [{:.decimals$}, {:.decimals$}]",
                interval.lower(),
                interval.upper()
            )
        };
        for (day, &range) in forecast.range().iter().enumerate() {
            let [high, low] =
                [forecast.high(), forecast.low()].map(|prices| cell(prices[day], decimals));
            write!(f, "\n  {:>3} {high:>33} {low:>33} {:>27}", day + 1, cell(range, 4))?;
        }
        write!(f, "\n\nConclusions")?;
        self.conclusions().iter().try_for_each(|conclusion| write!(f, "\n  {conclusion}"))?;
        self.chosen().iter().try_for_each(|chosen| write!(f, "\n  {chosen}"))?;
        self.warnings()
            .iter()
            .try_for_each(|(part, warning)| write!(f, "\nWarning: {part}: {warning}"))
    }
}

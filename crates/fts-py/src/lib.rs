//! The native part of `fracts`. It converts arguments and results, and computes nothing itself.
#![cfg(feature = "python")]

mod arfima;
mod cointegration;
mod differencing;
mod error;
mod files;
mod hypothesis;
mod memory;
mod options;
mod ornstein_uhlenbeck;
mod outcome;
mod report;
mod simulation;
mod work;

// The loan of thread pools relies on the GIL, so a free-threaded Python is told to turn it on.
#[pyo3::pymodule(name = "_native", gil_used = true)]
mod native {
    #[pymodule_export]
    use crate::{
        arfima::{
            arfima, arfima_apply, arfima_backtest, arfima_covariance, arfima_data,
            arfima_fitted_values, arfima_forecast, arfima_free_parameters, arfima_ljung_box,
            arfima_orders, arfima_profile, arfima_quick_keys, arfima_regressors,
            arfima_residual_rows, arfima_residuals, arfima_restore,
        },
        cointegration::{
            bootstrap_from_draws, fcvar_bootstrap_rank, fcvar_compare, fcvar_covariance,
            fcvar_covariance_root, fcvar_data, fcvar_fit, fcvar_forecast, fcvar_impulse_responses,
            fcvar_residuals, fcvar_restore, fcvar_root_boundary, fcvar_simulate, fcvar_surface,
            fcvar_table, fcvar_white_noise, high_low, johansen,
        },
        differencing::{Stream, coefficients, diff, diff_columns, smallest_d, warm_up},
        error::{ComputationError, FractsError, InputError},
        files::read,
        hypothesis::{acf, test, test_several},
        memory::{across_bandwidths, copy_of, dcca, memory, multifractal, periodogram, rolling},
        ornstein_uhlenbeck::{
            fou_fit, fou_law, fou_ml, fou_ml_backtest, fou_ml_data, fou_ml_forecast,
            fou_ml_residuals, fou_ml_restore, fou_ml_update, fou_moments,
        },
        outcome::Outcome,
        report::{joint_report, report, report_page, write_whole},
        simulation::{critical_values, simulate},
        work::{Stop, threads},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MOST_REPORTED: usize = fts_study::JointReport::MOST_SERIES;
    #[pymodule_export]
    const DEFAULT_ORDER: usize = longmem_est::OrderTable::DEFAULT_ORDER;
    #[pymodule_export]
    const SCALING_REPLICATIONS: u64 = longmem_est::Scaling::DEFAULT_REPLICATIONS;
}

//! The names of the choices.

use fts_core::names;

names!(crate::Deterministic {
    "none" => None,
    "restricted" => Restricted,
    "unrestricted" => Unrestricted,
    "level" => Level,
    "restricted+unrestricted" => RestrictedAndUnrestricted,
    "level+unrestricted" => LevelAndUnrestricted,
});
names!(crate::Selection { "global" => Global, "largest-b" => LargestB });
names!(crate::JohansenTerms { "none" => None, "restricted" => Restricted, "unrestricted" => Unrestricted, "restricted-trend" => RestrictedTrend, "auto" => Auto });
names!(crate::PSource { "plain" => Plain, "constant" => Constant, "conservative" => Conservative, "equal-db" => EqualDb, "bootstrap" => Bootstrap });

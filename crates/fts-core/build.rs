//! Links the system's LAPACK for the `lapack` feature. ndarray-linalg leaves that to its user.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var_os("CARGO_FEATURE_LAPACK").is_some() {
        println!("cargo::rustc-link-lib=lapack");
        println!("cargo::rustc-link-lib=blas");
    }
}

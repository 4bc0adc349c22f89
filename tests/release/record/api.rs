// Made by `cargo xtask record-release`.

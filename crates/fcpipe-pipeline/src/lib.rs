//! `pipeline.toml`, and the stages of the classification.

pub mod config;

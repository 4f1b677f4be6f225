//! One file for each command: its flags, and how it presents what the libraries give.

pub mod build;
pub mod cat;
pub mod check;
pub mod decide;
pub mod export;
pub mod number;

//! Tests of the real binary, grouped by behaviour. They link as one program, which is much quicker.

mod checker;
mod classification;
mod decide;
mod edits;
mod false_claims;
mod faults;
mod fixtures;
mod fuzz;
mod harness;
mod inspecting;
mod number;
mod starting;
mod versions;
mod watching;

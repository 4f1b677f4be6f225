//! Tests of the real binary, grouped by behaviour. They link as one program, which is much quicker.

mod checker;
mod classification;
mod counterexample;
mod decide;
mod edits;
mod false_claims;
mod faults;
mod fixtures;
mod fuzz;
mod harness;
mod inspecting;
mod lookup;
mod notation;
mod number;
mod publishing;
mod sets;
mod starting;
mod versions;
mod watching;

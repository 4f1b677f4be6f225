//! The negative-share problem in SMT-LIB 2, as linear integer arithmetic.

use std::fmt::{self, Display, Formatter};

use fcpipe_family::Set;

use crate::Problem;

/// A script to which a solver answers `unsat` if the weights prove the family FC.
pub fn text(problem: &Problem) -> impl Display {
    fmt::from_fn(|out| write(problem, out))
}

fn write(problem: &Problem, out: &mut Formatter<'_>) -> fmt::Result {
    let names = problem.variables();
    let x = |set: Set| &names[usize::from(set)];
    problem.description().iter().try_for_each(|line| writeln!(out, "; {line}"))?;
    writeln!(out, "(set-logic QF_LIA)")?;
    for name in &names {
        writeln!(out, "(declare-const {name} Int)\n(assert (<= 0 {name} 1))")?;
    }
    for [a, b, union] in problem.unions().map(|sets| sets.map(x)) {
        writeln!(out, "(assert (<= (+ {a} {b}) (+ 1 {union})))")?;
    }
    for [a, b] in problem.implications().map(|sets| sets.map(x)) {
        writeln!(out, "(assert (<= {a} {b}))")?;
    }
    write!(out, "(assert (> 0 (+")?;
    for set in problem.sets() {
        // SMT-LIB has no negative literals.
        match problem.share(set) {
            share @ 0.. => write!(out, "\n  (* {share} {})", x(set))?,
            share => write!(out, "\n  (* (- {}) {})", -share, x(set))?,
        }
    }
    writeln!(out, ")))\n(check-sat)")
}

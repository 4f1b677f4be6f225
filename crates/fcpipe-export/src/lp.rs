//! The negative-share problem in the LP file format, which SCIP, HiGHS, CPLEX and Gurobi read.

use std::fmt::{self, Display, Formatter};

use fcpipe_family::Set;

use crate::Problem;

/// Readers limit the length of a line, comments included: CPLEX to 560 characters.
const MAX_LINE: usize = 100;

/// A 0-1 program that is infeasible if the weights prove the family FC.
pub fn text(problem: &Problem) -> impl Display {
    fmt::from_fn(|out| write(problem, out))
}

fn write(problem: &Problem, out: &mut Formatter<'_>) -> fmt::Result {
    let names = problem.variables();
    let x = |set: Set| &names[usize::from(set)];
    problem.description().iter().try_for_each(|line| write_comment(line, out))?;
    writeln!(out, "Minimize\n nothing: 0 {}\nSubject To", x(0))?;
    for [a, b, union] in problem.unions().map(|sets| sets.map(x)) {
        writeln!(out, " {a} + {b} - {union} <= 1")?;
    }
    for [a, b] in problem.implications().map(|sets| sets.map(x)) {
        writeln!(out, " {a} - {b} <= 0")?;
    }
    // One term a line, to stay within `MAX_LINE`.
    writeln!(out, " share:")?;
    problem.sets().try_for_each(|set| writeln!(out, "  {:+} {}", problem.share(set), x(set)))?;
    writeln!(out, "  <= -1\nBinary")?;
    names.iter().try_for_each(|name| writeln!(out, " {name}"))?;
    writeln!(out, "End")
}

/// Writes a comment, which goes on in a new line after a comma if it is too long.
fn write_comment(text: &str, out: &mut Formatter<'_>) -> fmt::Result {
    const START: &str = "\\ ";
    let mut line = String::from(START);
    for piece in text.split_inclusive(',') {
        if line.len() + piece.len() > MAX_LINE {
            writeln!(out, "{line}")?;
            line.truncate(START.len());
        }
        line += piece;
    }
    writeln!(out, "{line}")
}

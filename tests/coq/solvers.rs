//! z3 and SCIP on the negative-share problems.

use crate::harness::Project;

const SCIP: &str = "
import pyscipopt
model = pyscipopt.Model()
model.hideOutput()
model.readProblem('share.lp')
model.optimize()
print(model.getStatus())
";

/// Asserts that both solvers find a solution, or that both find that there is none.
fn check(arguments: &[&str], feasible: bool) {
    let project = Project::empty();
    for (format, out) in [("smt2", "share.smt2"), ("lp", "share.lp")] {
        project.run(&[&["export", format, "--out", out], arguments].concat()).exits(0);
    }
    let answers = [project.tool("z3", &["share.smt2"]), project.tool("python3", &["-c", SCIP])];
    let answers = answers.map(|run| run.exits(0).stdout);
    let expected = if feasible { ["sat\n", "optimal\n"] } else { ["unsat\n", "infeasible\n"] };
    assert_eq!(answers, expected, "{arguments:?}");
}

#[test]
fn the_weights_of_a_witness_leave_no_solution() {
    for family in ["{{7}}", "ab", "123 124 134", "0123 0124 0134 0234 1234", "012 013 024 345"] {
        check(&[family], false);
    }
}

#[test]
fn weights_that_fail_leave_a_solution() {
    check(&["ab", "--weights", "1,2"], true);
    check(&["123 124 134", "--weights", "0,1,1,1"], true);
    check(&["123", "--weights", "1,1,1"], true);
    check(&["456 134 1256 1234", "--weights", "2,1,2,3,2,2"], true);
}

#[test]
fn weights_that_pose_no_problem_are_refused() {
    let refused = |arguments: &[&str], reason| {
        Project::empty()
            .run(&[&["export", "lp", "--out", "x"], arguments].concat())
            .exits(2)
            .says(reason);
    };
    refused(&["123"], "--weights");
    refused(&["123", "--weights", "1,1"], "needs 3 weights");
    refused(&["123", "--weights", "0,0,0"], "positive");
}

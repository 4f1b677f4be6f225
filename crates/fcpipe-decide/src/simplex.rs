//! The weights of greatest margin, in floating point, as the value of a matrix game.
//!
//! One player mixes points and the other mixes cuts. Adding a constant makes every entry positive,
//! and then "maximise Σy subject to Mᵀy ≤ 1" starts feasible and is bounded. Its solution gives the
//! coefficients, and its dual the weights. These are only suggestions: no verdict rests on them.
//! Every operation is a correctly rounded one in a fixed order, so all CPUs suggest the same.

use std::array;

use fcpipe_family::MAX_POINTS;

use crate::cuts::Cut;

/// Nearly optimal strategies, each up to a positive factor.
pub struct Game {
    pub weights: Vec<f64>,
    pub coefficients: Vec<f64>,
    /// The least share of a cut, when the weights sum to 1.
    pub margin: f64,
}

/// Solves the game of some cuts on `n` points.
pub fn play(cuts: &[Cut], n: usize) -> Game {
    let mut columns = vec![Column::<MAX_POINTS>::ZERO; cuts.len()];
    let (constants, basis, margin) = optimise(cuts, n, &mut columns);
    let mut values = vec![0.0; cuts.len() + n];
    for (&variable, &value) in basis.iter().zip(&constants.entries) {
        if variable < cuts.len() {
            values[variable] = value.max(0.0);
        }
    }
    for column in columns.iter().filter(|column| column.variable >= cuts.len()) {
        values[column.variable] = column.cost.max(0.0);
    }
    Game { weights: values.split_off(cuts.len()), coefficients: values, margin }
}

/// The margin alone, for at most `n` cuts. It allocates nothing.
pub fn value(cuts: &[Cut], n: usize) -> f64 {
    match n {
        ..=8 => optimise(cuts, n, &mut [Column::<8>::ZERO; 8][..cuts.len()]).2,
        _ => optimise(cuts, n, &mut [Column::<MAX_POINTS>::ZERO; MAX_POINTS][..cuts.len()]).2,
    }
}

/// Smaller numbers in the table are taken for rounding errors. Its entries start between 0 and 2.
const TOLERANCE: f64 = 1e-11;

/// A column of the table, which has a row for each of up to `N` points.
#[derive(Clone, Copy)]
struct Column<const N: usize> {
    entries: [f64; N],
    /// The entry in the objective's row.
    cost: f64,
    /// The cuts' variables come first, and then a slack for each point.
    variable: usize,
}

impl<const N: usize> Column<N> {
    const ZERO: Self = Column { entries: [0.0; N], cost: 0.0, variable: 0 };
}

/// Pivots to the optimum. Gives the column of constants, the variable of each row, and the margin.
fn optimise<const N: usize>(
    cuts: &[Cut],
    n: usize,
    columns: &mut [Column<N>],
) -> (Column<N>, [usize; N], f64) {
    let largest =
        cuts.iter().flat_map(|cut| &cut[..n]).fold(0, |most, entry| entry.abs().max(most));
    let shift = f64::from(largest + 1);
    let unit = 1.0 / shift;
    for (variable, (column, cut)) in columns.iter_mut().zip(cuts).enumerate() {
        let entries = array::from_fn(|i| if i < n { f64::from(cut[i]) * unit + 1.0 } else { 0.0 });
        *column = Column { entries, cost: -1.0, variable };
    }
    let mut constants = Column { entries: [1.0; N], ..Column::ZERO };
    let mut basis = array::from_fn(|i| cuts.len() + i);

    // Dantzig's rule can cycle, so the number of pivots is limited.
    for _ in 0..20 * (n + cuts.len()) {
        let costs = columns.iter().map(|column| column.cost);
        let Some(entering) = least_below(-TOLERANCE, costs) else { break };
        let pivot = columns[entering];
        // Of rows that tie, the tolerance prefers the one with the largest pivot.
        let ratios: [f64; N] = array::from_fn(|i| {
            let ratio = (constants.entries[i].max(0.0) + TOLERANCE / 1024.0) / pivot.entries[i];
            if pivot.entries[i] > TOLERANCE { ratio } else { f64::INFINITY }
        });
        let Some(row) = least_below(f64::INFINITY, ratios.into_iter()) else { break };

        // The leaving variable's unit column takes the place of the entering one.
        let entries = array::from_fn(|i| f64::from(i == row));
        columns[entering] = Column { entries, cost: 0.0, variable: basis[row] };
        basis[row] = pivot.variable;
        let inverse = 1.0 / pivot.entries[row];
        let step: [f64; N] = array::from_fn(|i| pivot.entries[i] - entries[i]);
        let eliminate = |column: &mut Column<N>| {
            let factor = column.entries[row] * inverse;
            column.entries = array::from_fn(|i| column.entries[i] - factor * step[i]);
            column.cost -= factor * pivot.cost;
        };
        columns.iter_mut().for_each(eliminate);
        eliminate(&mut constants);
    }
    let margin = 1.0 / constants.cost - 1.0;
    (constants, basis, if margin.abs() < TOLERANCE { 0.0 } else { margin * shift })
}

/// The place of the first least number, if that is below a limit.
fn least_below(limit: f64, numbers: impl Iterator<Item = f64>) -> Option<usize> {
    let (mut least, mut place) = (limit, usize::MAX);
    for (i, number) in numbers.enumerate() {
        place = std::hint::select_unpredictable(number < least, i, place);
        least = if number < least { number } else { least };
    }
    (place != usize::MAX).then_some(place)
}

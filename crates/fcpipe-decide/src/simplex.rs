//! The weights of greatest margin, as the value of a matrix game.
//!
//! One player mixes points and the other mixes cuts. Adding a constant makes every entry positive,
//! and then "maximise Σy subject to Mᵀy ≤ 1" starts feasible and is bounded. Its solution gives the
//! coefficients, and its dual the weights. Pivots are fraction-free (Edmonds), so the same code is
//! exact on integers and a fast guess on floats.

use num_traits::{Num, NumRef, RefNum};

use crate::weights::Cut;

/// Optimal strategies, each up to a positive factor.
pub struct Game<T> {
    pub weights: Vec<T>,
    pub coefficients: Vec<T>,
    /// Whether the weights satisfy every cut. If not, the coefficients refute all weights.
    pub feasible: bool,
}

/// Solves the game, unless that takes more than `patience` pivots or rounding derails it.
pub fn play<T>(cuts: &[Cut], n: usize, patience: usize) -> Option<Game<T>>
where
    T: Num + NumRef + PartialOrd + Clone + From<i32>,
    for<'a> &'a T: RefNum<T>,
{
    let m = cuts.len();
    let shift = 1 + cuts.iter().flat_map(|cut| &cut[..n]).map(|entry| entry.abs()).max()?;
    // A row for each point and then the objective; a column for each cut and then the constants.
    let entry = |i: usize, j: usize| match (i < n, j < m) {
        (true, true) => cuts[j][i] + shift,
        (true, false) => 1,
        (false, true) => -1,
        (false, false) => 0,
    };
    let mut table = Vec::with_capacity((n + 1) * (m + 1));
    (0..=n).for_each(|i| table.extend((0..=m).map(|j| T::from(entry(i, j)))));
    let at = |i: usize, j: usize| i * (m + 1) + j;
    // The variables of the columns, and then of the rows. Those from `m` on are slacks.
    let mut variables: Vec<usize> = (0..m + n).collect();
    let (zero, mut scale, mut pivot_row) = (T::zero(), T::one(), Vec::new());

    for _ in 0..patience {
        // Bland's rule, which cannot cycle.
        let Some(column) = (0..m).filter(|&j| table[at(n, j)] < zero).min_by_key(|&j| variables[j])
        else {
            let mut values = vec![zero; m + n];
            (0..n)
                .filter(|i| variables[m + i] < m)
                .for_each(|i| values[variables[m + i]] = table[at(i, m)].clone());
            (0..m)
                .filter(|&j| variables[j] >= m)
                .for_each(|j| values[variables[j]] = table[at(n, j)].clone());
            let feasible = scale >= &table[at(n, m)] * T::from(shift);
            return Some(Game { weights: values.split_off(m), coefficients: values, feasible });
        };
        let row = (0..n).filter(|&i| table[at(i, column)] > zero).reduce(|a, b| {
            let ratio = |of: usize, over: usize| &table[at(of, m)] * &table[at(over, column)];
            if (ratio(a, b), variables[m + a]) <= (ratio(b, a), variables[m + b]) { a } else { b }
        })?;
        pivot_row.clear();
        pivot_row.extend_from_slice(&table[at(row, 0)..=at(row, m)]);
        let pivot = &pivot_row[column];
        for (_, cells) in table.chunks_mut(m + 1).enumerate().filter(|&(i, _)| i != row) {
            let factor = cells[column].clone();
            for (cell, above) in cells.iter_mut().zip(&pivot_row) {
                *cell = (&*cell * pivot - &factor * above) / &scale;
            }
            cells[column] = &zero - factor;
        }
        table[at(row, column)] = std::mem::replace(&mut scale, pivot.clone());
        variables.swap(column, m + row);
    }
    None
}

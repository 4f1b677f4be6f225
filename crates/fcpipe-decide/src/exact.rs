//! The simplex method in big integers, for the games that floating point cannot settle.
//!
//! The game and its linear program are those of the module `simplex`. Pivots are fraction-free
//! (Edmonds): every entry is kept multiplied by the last pivot, and each division is exact.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{One, Signed};

/// Optimal strategies, each up to a positive factor.
pub struct Game {
    /// A mix of the columns that makes the least row greatest.
    pub columns: Vec<BigInt>,
    /// A mix of the rows that makes the greatest column least.
    pub rows: Vec<BigInt>,
    /// How the value of the game compares with zero.
    pub sign: Ordering,
}

/// Solves the game of a matrix that has at least one row and one column.
pub fn play(matrix: &[Vec<BigInt>]) -> Game {
    let (m, n) = (matrix.len(), matrix[0].len());
    let shift: BigInt = matrix.iter().flatten().map(BigInt::abs).max().unwrap_or_default() + 1;
    // The table is the transpose, with the objective as a last row and constants as a last column.
    let entry = |i: usize, j: usize| match (i < n, j < m) {
        (true, true) => &matrix[j][i] + &shift,
        (true, false) => BigInt::one(),
        (false, true) => -BigInt::one(),
        (false, false) => BigInt::ZERO,
    };
    let mut table: Vec<Vec<BigInt>> =
        (0..=n).map(|i| (0..=m).map(|j| entry(i, j)).collect()).collect();
    // The variables of the table's columns, and then of its rows. Those from `m` on are slacks.
    let mut variables: Vec<usize> = (0..m + n).collect();
    let mut scale = BigInt::one();

    // Bland's rule, which cannot cycle.
    while let Some(column) =
        (0..m).filter(|&j| table[n][j].is_negative()).min_by_key(|&j| variables[j])
    {
        let row = (0..n).filter(|&i| table[i][column].is_positive()).reduce(|a, b| {
            let ratio = |of: usize, over: usize| &table[of][m] * &table[over][column];
            if (ratio(a, b), variables[m + a]) <= (ratio(b, a), variables[m + b]) { a } else { b }
        });
        let row = row.expect("the program is bounded, since all its entries are positive");
        let pivot_row = table[row].clone();
        let pivot = &pivot_row[column];
        for (_, cells) in table.iter_mut().enumerate().filter(|&(i, _)| i != row) {
            let factor = cells[column].clone();
            for (cell, above) in cells.iter_mut().zip(&pivot_row) {
                *cell = (&*cell * pivot - &factor * above) / &scale;
            }
            cells[column] = -factor;
        }
        table[row][column] = std::mem::replace(&mut scale, pivot.clone());
        variables.swap(column, m + row);
    }

    let mut values = vec![BigInt::ZERO; m + n];
    for i in (0..n).filter(|i| variables[m + i] < m) {
        values[variables[m + i]] = table[i][m].clone();
    }
    for j in (0..m).filter(|&j| variables[j] >= m) {
        values[variables[j]] = table[n][j].clone();
    }
    Game { columns: values.split_off(m), rows: values, sign: scale.cmp(&(&table[n][m] * shift)) }
}

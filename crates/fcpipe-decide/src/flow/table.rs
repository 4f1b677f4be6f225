//! The arcs of a flow whose takers fit one word, and whose givers do too, as a table.
//!
//! Bit masks then find arcs with no search. The amounts are too many to copy for each case. So the
//! case in hand holds them, and undoes its changes when it gives them back.
//!
//! The methods are those of [`Flow`](super::Flow), which describes them.

use fcpipe_family::{Bits, Set};

use super::{Arc, Place, Side};

#[derive(Clone)]
pub struct ArcTable {
    /// For each taker, the givers that it has something from. Some may have been closed.
    givers_of: [u64; 64],
    /// For each giver, likewise its takers.
    takers_of: [u64; 64],
    /// The takers and the givers whose arcs have not been dropped.
    ends: [u64; 2],
    /// How many of the changes to the amounts were made before this case began.
    inherited: usize,
    pub amounts: Amounts,
}

/// The default stands in while another case holds them.
#[derive(Clone, Default)]
pub struct Amounts {
    /// By `64 * taker + giver`, which is the arc's place.
    table: Vec<i64>,
    /// Each place that was changed, and by how much.
    changes: Vec<(Place, i64)>,
}

impl ArcTable {
    /// A table with no arc, which does not hold the amounts.
    pub fn new() -> Self {
        let amounts = Amounts::default();
        ArcTable { givers_of: [0; 64], takers_of: [0; 64], ends: [!0; 2], inherited: 0, amounts }
    }

    #[inline(always)]
    pub fn copy_from(&mut self, other: &Self) {
        (self.givers_of, self.takers_of) = (other.givers_of, other.takers_of);
        self.ends = other.ends;
    }

    #[inline(always)]
    pub fn borrow(&mut self, amounts: Amounts) {
        self.inherited = amounts.changes.len();
        self.amounts = amounts;
    }

    #[inline(always)]
    pub fn give_back(&mut self, lender: &mut Self) {
        let Amounts { table, changes } = &mut self.amounts;
        for (place, change) in changes.drain(self.inherited..) {
            table[place as usize] -= change;
        }
        std::mem::swap(&mut self.amounts, &mut lender.amounts);
    }

    #[inline(always)]
    pub fn add(&mut self, Arc { taker, giver, amount }: Arc) {
        let (taker, giver) = (usize::from(taker) % 64, usize::from(giver) % 64);
        let total = &mut self.amounts.table[64 * taker + giver];
        *total += amount;
        let is_arc = u64::from(*total > 0);
        self.amounts.changes.push(((64 * taker + giver) as Place, amount));
        self.givers_of[taker] = self.givers_of[taker] & !(1 << giver) | is_arc << giver;
        self.takers_of[giver] = self.takers_of[giver] & !(1 << taker) | is_arc << taker;
    }

    #[inline(always)]
    pub fn get(&self, place: Place) -> Arc {
        let amount = self.amounts.table[place as usize];
        Arc { taker: (place / 64) as Set, giver: (place % 64) as Set, amount }
    }

    #[inline(always)]
    pub fn lower(&mut self, place: Place, amount: i64) {
        self.add(Arc { amount: -amount, ..self.get(place) });
    }

    #[inline(always)]
    pub fn find<const H: usize>(&self, givers: &Bits<H>, taker: Set) -> Option<Place> {
        let found = self.givers_of[usize::from(taker) % 64] & givers.word(0);
        (found != 0).then(|| 64 * Place::from(taker) + found.trailing_zeros())
    }

    #[inline(always)]
    pub fn takers_from<const H: usize>(&self, givers: &Bits<H>) -> Bits<H> {
        let takers = meeting(&self.givers_of, givers.word(0)) & self.ends[0];
        Bits::from_fn(|_| takers)
    }

    #[inline(always)]
    pub fn write<T>(&self, written: &mut Vec<T>, spell: impl Fn(Arc) -> T) {
        each_bit(
            &self.givers_of,
            self.ends,
            #[inline(always)]
            |taker, giver| written.push(spell(self.get(64 * taker + giver))),
        );
    }

    /// Drops the arcs with an end that is not open, and gives their amounts back to the other end.
    #[inline(always)]
    pub fn drop_closed<const H: usize>(&mut self, takers: &mut Side<H>, givers: &mut Side<H>) {
        let open @ [open_takers, open_givers] = [takers.open.word(0), givers.open.word(0)];
        let [old_takers, old_givers] = std::mem::replace(&mut self.ends, open);
        let table = &self.amounts.table;
        let refund = |side: &mut Side<H>, number: Place, place: Place| {
            side.rest[number as Set] += table[place as usize];
            side.unsettled |= Bits::from_fn(|_| 1 << number);
        };
        each_bit(
            &self.givers_of,
            [old_takers & !open_takers, open_givers],
            #[inline(always)]
            |taker, giver| refund(givers, giver, 64 * taker + giver),
        );
        each_bit(
            &self.takers_of,
            [old_givers & !open_givers, open_takers],
            #[inline(always)]
            |giver, taker| refund(takers, taker, 64 * taker + giver),
        );
        takers.unsettled &= takers.open;
        givers.unsettled &= givers.open;
    }
}

impl Amounts {
    pub fn zero() -> Self {
        Amounts { table: vec![0; 64 * 64], changes: Vec::with_capacity(1024) }
    }
}

/// The rows of a matrix that have a bit in some columns.
#[inline(always)]
fn meeting(matrix: &[u64; 64], columns: u64) -> u64 {
    let mut rows = 0;
    for (row, bits) in matrix.iter().enumerate() {
        rows |= u64::from(bits & columns != 0) << row;
    }
    rows
}

/// Visits the row and the column of each bit that a matrix has in some rows and columns.
#[inline(always)]
fn each_bit(matrix: &[u64; 64], [rows, columns]: [u64; 2], mut visit: impl FnMut(u32, u32)) {
    // One loop in place of two: it moves on to the next row without a branch.
    let first_of = |rows: u64| matrix[rows.trailing_zeros() as usize % 64] & columns;
    let mut rows = rows & meeting(matrix, columns);
    let mut bits = first_of(rows);
    while rows != 0 {
        visit(rows.trailing_zeros(), bits.trailing_zeros());
        let (later_rows, later_bits) = (rows & (rows - 1), bits & (bits - 1));
        let stay = u64::from(later_bits == 0).wrapping_sub(1);
        (rows, bits) = (later_rows | rows & stay, later_bits | first_of(later_rows) & !stay);
    }
}

//! A map from classes, in many small hash tables.
//!
//! Enumeration goes list by list, and looks only at classes whose lists are nearly the same. With a
//! table for each list, those it looks at stay in the processor's cache. One table of millions would
//! cost two cache misses for each look-up, which is more than the canonical form takes.

use fcpipe_family::Bits;
use rustc_hash::FxHashMap;

pub struct ClassMap<const W: usize, T>(FxHashMap<u64, FxHashMap<Bits<W>, T>>);

impl<const W: usize, T> ClassMap<W, T> {
    pub fn get(&self, class: Bits<W>) -> Option<&T> {
        self.0.get(&list_key(class))?.get(&class)
    }
}

impl<const W: usize, T> FromIterator<(Bits<W>, T)> for ClassMap<W, T> {
    fn from_iter<I: IntoIterator<Item = (Bits<W>, T)>>(entries: I) -> Self {
        let mut tables = FxHashMap::<u64, FxHashMap<_, _>>::default();
        for (class, value) in entries {
            tables.entry(list_key(class)).or_default().insert(class, value);
        }
        ClassMap(tables)
    }
}

/// The number of sets of each size, six bits apart. Two lists that share a key only share a table.
fn list_key<const W: usize>(class: Bits<W>) -> u64 {
    static TERMS: [u64; 512] = {
        let (mut terms, mut set) = ([0; 512], 0);
        while set < 512 {
            terms[set] = 1 << (6 * set.count_ones());
            set += 1;
        }
        terms
    };
    let mut key = 0;
    class.each(|set| key += TERMS[usize::from(set) % 512]);
    key
}

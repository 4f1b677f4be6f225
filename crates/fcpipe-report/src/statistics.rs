//! The table of the paper's last appendix: how many classes there are with each list L.

use std::{collections::BTreeMap, fmt};

use fcpipe_enumerate::counting::{self, AllClasses};
use fcpipe_family::{Family, List};
use fcpipe_pipeline::{ArtifactStore, Classification, Error, Summary};
use itertools::Itertools;
use serde::Serialize;

/// Counts of isomorphism classes of families of non-empty sets, by list. It prints as a text table.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Statistics {
    /// The number of points.
    pub n: usize,
    /// Whether the classification is of all families.
    pub complete: bool,
    /// The region. No list beyond it is counted.
    pub l_max: List,
    /// The number of lists that reach no list of L_F, if they are all among the rows.
    pub lists_below_l_f: Option<usize>,
    /// The columns that have no figures.
    pub out_of_reach: Vec<&'static str>,
    /// What a reader must know of the figures.
    pub notes: Vec<String>,
    /// The lists, in lexicographic order.
    pub rows: Vec<Row>,
    /// The FC classes in the lists that have no row, none of which has a nonFC family.
    pub fc_in_other_lists: Option<u64>,
    /// The sums over all lists. Irreducible FC classes are summed below L_F only.
    pub total: Counts,
}

/// The classes with one list.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Row {
    /// The number of sets of each size.
    pub list: List,
    /// The number of classes of each kind.
    #[serde(flatten)]
    pub counts: Counts,
}

/// Numbers of classes. `None` is out of reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Counts {
    /// FC classes, reducible ones included.
    pub fc: Option<u64>,
    /// nonFC classes, reducible ones included.
    pub nonfc: Option<u64>,
    /// Irreducible FC classes, which are enumerated below L_F only.
    pub irreducible_fc: Option<u64>,
    /// Irreducible nonFC classes.
    pub irreducible_nonfc: u64,
    /// Minimal FC classes.
    pub minimal_fc: u64,
    /// Maximal nonFC classes, under the list of their irreducible basis.
    pub maximal_nonfc: u64,
}

/// Which lists get a row, where all classes can be counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// Those below L_F, and those of minimal FC families.
    Frontier,
    /// All in the region.
    All,
}

type ByList = BTreeMap<List, u64>;

impl Statistics {
    /// Counts the classes of a classification.
    pub fn new(
        found: &Classification,
        store: &ArtifactStore,
        extent: Extent,
    ) -> Result<Self, Error> {
        let Summary { n, l_max, l_f, .. } = &found.summary;
        let minimal = counting::count_by_list(&store.get(found.minimal_fc)?, *n);
        let maximal = counting::count_by_list(&store.get(found.maximal_nonfc)?, *n);
        let deep = match *n <= counting::MAX_POINTS {
            true => Some(Deep::new(&found.summary, &store.get(found.nonfc)?)),
            false => None,
        };
        let stop = if extent == Extent::All { &[] } else { &l_f[..] };
        let reached = deep.iter().flat_map(|_| counting::lists(l_max, stop));
        let lists = reached.chain(minimal.keys().chain(found.census.keys()).cloned());
        let row = |list: List| {
            let (deep, irreducible_nonfc) = (deep.as_ref(), at(&found.census, &list));
            let enumerated = deep.filter(|_| !l_f.iter().any(|least| least.within(&list)));
            let counts = Counts {
                fc: deep.map(|deep| deep.all.with(&list) - at(&deep.nonfc, &list)),
                nonfc: deep.map(|deep| at(&deep.nonfc, &list)),
                irreducible_fc: enumerated
                    .map(|deep| at(&deep.irreducible, &list) - irreducible_nonfc),
                irreducible_nonfc,
                minimal_fc: at(&minimal, &list),
                maximal_nonfc: at(&maximal, &list),
            };
            Row { list, counts }
        };
        let rows = lists.sorted().dedup().map(row).collect_vec();

        let column = |i: usize| rows.iter().filter_map(move |row| row.counts.cells()[i]);
        let [fc, nonfc, irreducible_fc, irreducible_nonfc, minimal_fc, maximal_nonfc] =
            std::array::from_fn(|i| column(i).sum::<u64>());
        let others = deep.as_ref().map(|deep| deep.all.within(l_max) - fc - nonfc);
        let total = Counts {
            fc: others.map(|others| fc + others),
            nonfc: others.and(Some(nonfc)),
            irreducible_fc: others.and(Some(irreducible_fc)),
            irreducible_nonfc,
            minimal_fc,
            maximal_nonfc,
        };
        let blank = Counts::NAMES.into_iter().zip(total.cells()).filter(|(_, sum)| sum.is_none());
        let mut statistics = Statistics {
            n: *n,
            complete: *l_max == List::full(*n),
            l_max: l_max.clone(),
            lists_below_l_f: deep.map(|_| column(2).count()),
            out_of_reach: blank.map(|(name, _)| name).collect(),
            notes: Vec::new(),
            rows,
            fc_in_other_lists: others.filter(|&others| others > 0),
            total,
        };
        statistics.notes = statistics.explain();
        Ok(statistics)
    }

    /// A header and then the rows, with a column for each size. A cell out of reach is empty.
    pub fn csv(&self) -> impl Iterator<Item = String> {
        let header =
            (0..=self.n).map(|size| format!("l{size},")).join("") + &Counts::NAMES.join(",");
        let line = |Row { list, counts }: &Row| {
            format!("{},{}", list.counts().iter().format(","), counts.spelt("").join(","))
        };
        std::iter::once(header).chain(self.rows.iter().map(line))
    }

    /// The rows and then the sums, each with its heading.
    pub(crate) fn lines(&self, blank: &str) -> impl Iterator<Item = (String, [String; 6])> {
        let none = Counts {
            fc: None,
            nonfc: Some(0),
            irreducible_fc: None,
            irreducible_nonfc: 0,
            minimal_fc: 0,
            maximal_nonfc: 0,
        };
        let others = self
            .fc_in_other_lists
            .map(|fc| ("other lists".into(), Counts { fc: Some(fc), ..none }));
        let rows = self.rows.iter().map(|row| (row.list.to_string(), row.counts));
        let lines = rows.chain(others).chain([("total".into(), self.total)]);
        lines.map(move |(heading, counts)| (heading, counts.spelt(blank)))
    }

    fn explain(&self) -> Vec<String> {
        let mut notes = vec![match self.lists_below_l_f {
            Some(lists) => format!("irreducible_fc counts the {lists} lists below L_F only"),
            None => format!(
                "out of reach on more than {} points: {}; lists with no other figure have no row",
                counting::MAX_POINTS,
                self.out_of_reach.join(", ")
            ),
        }];
        if !self.complete {
            notes.push(format!(
                "partial: every column is out of reach for lists beyond l_max = {}, and minimal_fc \
                 and maximal_nonfc mean minimal and maximal within it",
                self.l_max
            ));
        }
        notes
    }
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (names, sums) = (Counts::NAMES.map(String::from), self.total.spelt("-"));
        let first = self.l_max.to_string().len().max("other lists".len());
        for (heading, cells) in [("list".into(), names.clone())].into_iter().chain(self.lines("-"))
        {
            write!(f, "{heading:first$}")?;
            for ((cell, name), sum) in cells.iter().zip(&names).zip(&sums) {
                write!(f, "  {cell:>0$}", name.len().max(sum.len()))?;
            }
            writeln!(f)?;
        }
        write!(f, "{}", self.notes.iter().map(|note| format!("note: {note}")).format("\n"))
    }
}

impl Counts {
    const NAMES: [&str; 6] =
        ["fc", "nonfc", "irreducible_fc", "irreducible_nonfc", "minimal_fc", "maximal_nonfc"];

    fn cells(&self) -> [Option<u64>; 6] {
        let Counts { fc, nonfc, irreducible_fc, irreducible_nonfc, minimal_fc, maximal_nonfc } =
            *self;
        [fc, nonfc, irreducible_fc, Some(irreducible_nonfc), Some(minimal_fc), Some(maximal_nonfc)]
    }

    fn spelt(&self, blank: &str) -> [String; 6] {
        self.cells().map(|cell| cell.map_or(blank.into(), |count| count.to_string()))
    }
}

/// The counts that take more than the tables.
struct Deep {
    all: AllClasses,
    nonfc: ByList,
    irreducible: ByList,
}

impl Deep {
    fn new(Summary { n, l_max, l_f, .. }: &Summary, nonfc: &[Family]) -> Deep {
        Deep {
            all: AllClasses::new(*n),
            nonfc: counting::generated_by(nonfc, *n),
            irreducible: counting::irreducible(l_max, l_f),
        }
    }
}

fn at(counts: &ByList, list: &List) -> u64 {
    counts.get(list).copied().unwrap_or(0)
}

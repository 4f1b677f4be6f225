//! How far the proof of one level has come. Only steps change this, so stored steps restore it.

use fcpipe_family::{Family, Set, sets_of_size};

use crate::step::Step;

/// The unfinished part of the proof that any `m` k-sets on `n` points are FC or have a class.
#[derive(Clone)]
pub struct Cases {
    pub k: usize,
    pub n: usize,
    pub m: usize,
    /// The families to exclude after the current one, last first.
    roots: Vec<Family>,
    /// The sets of the current case, in the order in which they were added.
    pub case: Vec<Set>,
    /// One frame for the root, and one for each set added to it.
    pub frames: Vec<Frame>,
    /// The classes listed so far.
    pub classes: Vec<Family>,
    /// The lemmas in scope: finished roots, and finished children of unfinished cases.
    pub lemmas: Vec<Family>,
}

/// An unfinished case.
#[derive(Clone)]
pub struct Frame {
    /// The sets that a counterexample could still have beside those of the case.
    pub candidates: Vec<Set>,
    /// The number of lemmas when the case began.
    pub earlier_lemmas: usize,
}

impl Cases {
    /// The start of a level that must exclude these families, in this order.
    pub fn new(k: usize, n: usize, m: usize, mut roots: Vec<Family>) -> Cases {
        roots.reverse();
        let (case, frames, classes, lemmas) = Default::default();
        let mut cases = Cases { k, n, m, roots, case, frames, classes, lemmas };
        cases.open_root();
        cases
    }

    /// Whether all roots are excluded.
    pub fn is_finished(&self) -> bool {
        self.frames.is_empty()
    }

    /// The number of roots that are not yet excluded.
    pub fn roots_left(&self) -> usize {
        self.roots.len() + usize::from(!self.is_finished())
    }

    /// The candidates of the current case.
    pub fn candidates(&self) -> &[Set] {
        self.frames.last().map_or(&[], |frame| &frame.candidates)
    }

    /// How many candidates must still be struck off before counting excludes the current case.
    pub fn excess(&self) -> usize {
        (self.case.len() + self.candidates().len() + 1).saturating_sub(self.m)
    }

    /// Whether the current case is a root, and no step has been taken in it.
    pub fn is_new_root(&self) -> bool {
        self.frames.len() == 1
            && self.case.len() + self.candidates().len() == sets_of_size(self.k, self.n).count()
    }

    /// The current case with one set more.
    pub fn with(&self, set: Set) -> Family {
        self.case.iter().copied().chain([set]).collect()
    }

    /// Takes a step.
    pub fn apply(&mut self, step: Step) {
        match step {
            Step::Add(set) => {
                self.strike(set);
                self.case.push(set);
                self.open(self.candidates().to_vec());
            }
            Step::Strike(set, ..) => self.strike(set),
            Step::List(set) => {
                self.strike(set);
                self.classes.push(self.with(set));
            }
            Step::Has(..) => self.close(),
            Step::Count => {
                debug_assert_eq!(self.excess(), 0);
                self.lemmas.truncate(self.frames.last().map_or(0, |frame| frame.earlier_lemmas));
                self.lemmas.push(self.case.iter().copied().collect());
                self.close();
            }
        }
    }

    fn strike(&mut self, set: Set) {
        if let Some(frame) = self.frames.last_mut() {
            debug_assert!(frame.candidates.contains(&set));
            frame.candidates.retain(|&candidate| candidate != set);
        }
    }

    fn open(&mut self, candidates: Vec<Set>) {
        self.frames.push(Frame { candidates, earlier_lemmas: self.lemmas.len() });
    }

    fn close(&mut self) {
        self.frames.pop();
        self.case.pop();
        if self.frames.is_empty() {
            self.open_root();
        }
    }

    fn open_root(&mut self) {
        if let Some(root) = self.roots.pop() {
            self.case = root.sets().to_vec();
            self.open(
                sets_of_size(self.k, self.n).filter(|set| !self.case.contains(set)).collect(),
            );
        }
    }
}

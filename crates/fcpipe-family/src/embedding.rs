//! Finding a relabelled copy of one family, the *guest*, inside another, the *host*.
//!
//! Points are placed one by one, with backtracking. A guest's point can only go to a host's point
//! that lies in at least as many sets of each size.

use crate::{
    family::Family,
    relabelling::Relabelling,
    set::{MAX_POINTS, Set, points_of},
};

/// A family prepared for many searches for relabelled copies of other families inside it.
pub struct Host {
    has: Vec<bool>,
    degrees: Degrees,
    n: usize,
}

/// For each point and size, the number of sets of that size through the point.
type Degrees = [[u16; 16]; MAX_POINTS];

impl Host {
    /// Prepares a family on `n` points. It counts as having the empty set.
    pub fn new(family: &Family, n: usize) -> Host {
        let mut has = vec![false; 1 << n];
        family.sets().iter().chain(&[0]).for_each(|&set| has[usize::from(set)] = true);
        Host { has, degrees: degrees(family), n }
    }

    /// A relabelling of the `n` points that takes every set of `guest` to a set of the host.
    pub fn embed(&self, guest: &Family) -> Option<Relabelling> {
        if guest.points() > self.n {
            return None;
        }
        let needs = degrees(guest);
        let mut options = [0; MAX_POINTS];
        for point in 0..self.n {
            let fits = |&to: &usize| {
                needs[point].iter().zip(&self.degrees[to]).fold(true, |all, (a, b)| all & (a <= b))
            };
            options[point] = (0..self.n).filter(fits).fold(0, |set, to| set | 1 << to);
            if options[point] == 0 {
                return None;
            }
        }
        let mut images = Vec::with_capacity(self.n);
        self.place(guest, &options, &mut images).then(|| Relabelling::new(&images))
    }

    /// Extends the images of the first points to all of them, by backtracking.
    fn place(&self, guest: &Family, options: &[Set], images: &mut Vec<u8>) -> bool {
        let point = images.len();
        if point == self.n {
            return true;
        }
        let free = images.iter().fold(options[point], |free, taken| free & !(1 << taken));
        for to in points_of(free) {
            images.push(to as u8);
            let image = |set: Set| points_of(set).fold(0, |image, i| image | 1 << images[i]);
            let mut completed = guest.sets().iter().filter(|&&set| set >> point == 1);
            if completed.all(|&set| self.has[image(set)]) && self.place(guest, options, images) {
                return true;
            }
            images.pop();
        }
        false
    }
}

fn degrees(family: &Family) -> Degrees {
    let mut degrees = Degrees::default();
    for &set in family.sets() {
        points_of(set).for_each(|point| degrees[point][set.count_ones() as usize] += 1);
    }
    degrees
}

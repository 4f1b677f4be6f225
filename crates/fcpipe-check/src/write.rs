//! Writing the text form of a certificate. No verdict depends on this file.

use std::fmt::{self, Display, Formatter};

use crate::{
    certificate::Certificate,
    covering::{Map, Step},
    fc::Node,
    sets::{spell, spell_list as list, spell_set},
};

impl Display for Certificate {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "fcpipe-certificate 1")?;
        for row in &self.fc {
            writeln!(f, "fc {}", spell(&row.family))?;
            row.within.iter().try_for_each(|&set| writeln!(f, "within {}", spell_set(set)))?;
            write!(f, "weights")?;
            row.weights.iter().try_for_each(|weight| write!(f, " {weight}"))?;
            write!(f, "\ntree")?;
            for line in row.tree.chunks(32) {
                line.iter().try_for_each(|node| match *node {
                    Node::Split(set) => write!(f, " {}", spell_set(set)),
                    Node::Leaf => write!(f, " ."),
                })?;
                writeln!(f)?;
            }
            if row.tree.is_empty() {
                writeln!(f)?;
            }
        }
        for row in &self.nonfc {
            writeln!(f, "nonfc {}", spell(&row.family))?;
            for (coefficient, extension) in &row.extensions {
                writeln!(f, "extension {coefficient} {}", spell(extension))?;
            }
        }
        if let Some((covering, blocks)) = &self.covering {
            let digits = |map: &Map| {
                String::from_iter(map.iter().take(covering.n).map(|i| char::from(b'0' + i % 10)))
            };
            writeln!(f, "covering {}\nl_max {}", covering.n, list(&covering.l_max))?;
            covering.l_f.iter().try_for_each(|l| writeln!(f, "l_f {}", list(l)))?;
            covering.l_n.iter().try_for_each(|l| writeln!(f, "l_n {}", list(l)))?;
            for block in blocks {
                writeln!(f, "list {}", list(&block.list))?;
                for member in &block.members {
                    writeln!(
                        f,
                        "member {} {} {}",
                        spell(&member.family),
                        member.row,
                        digits(&member.map)
                    )?;
                }
                block.steps.iter().try_for_each(|step| match step {
                    Step::Is(member, map) => writeln!(f, "is {member} {}", digits(map)),
                    Step::Has(row, map) => writeln!(f, "has {row} {}", digits(map)),
                })?;
            }
        }
        writeln!(f, "end {}", self.fc.len() + self.nonfc.len())
    }
}

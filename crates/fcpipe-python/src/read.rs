//! Reading a family from text, or from any iterable of iterables of labels.
//!
//! Labels are the same point if Python calls them equal. What is more likely a mistake than a
//! family is refused, as the reader of text does: a point twice in a set, a dict, or `True` beside 1.

use std::fmt::{self, Display};

use fcpipe_family::{
    Bits, Family, MAX_POINTS, Set,
    notation::{self, Labelled, SetFormat, natural_order},
    points_of,
};
use itertools::Itertools;
use pyo3::{
    exceptions::PyTypeError,
    prelude::*,
    types::{
        PyBool, PyByteArray, PyBytes, PyFrozenSet, PyInt, PyIterator, PyList, PyMapping, PySet,
        PyString, PyTuple,
    },
};

use crate::error::{InputError, NotationWarning, warn};

/// A long list of families can raise the same doubt in each.
const MOST_WARNINGS: usize = 10;

/// How many sets or families are read between two looks for Ctrl-C.
const ITEMS_PER_LOOK: usize = 1 << 10;

type Object<'py> = Bound<'py, PyAny>;

/// What the reader of text gives.
type Read<T> = Result<(T, Vec<notation::Warning>), notation::Error>;

/// A family on the points `0..m`, and their labels in natural order.
pub struct Asked<'py> {
    pub family: Family,
    pub labels: Bound<'py, PyTuple>,
}

/// The arguments `format` and `set_per_line`.
pub type Notation = (Option<String>, bool);

/// Reads the families of one call.
pub struct Reader<'py> {
    py: Python<'py>,
    format: Option<SetFormat>,
    set_per_line: bool,
    /// Whether answers V-FC and nonV-FC may be read back as families.
    pub barred_answers: bool,
    warnings: usize,
}

impl<'py> Reader<'py> {
    pub fn new(py: Python<'py>, (format, set_per_line): Notation) -> PyResult<Reader<'py>> {
        let format = format.map(|name| match &name[..] {
            "auto" => Ok(SetFormat::Auto),
            "strings" => Ok(SetFormat::Strings),
            "masks" => Ok(SetFormat::Masks),
            "rows" => Ok(SetFormat::Rows),
            _ => Err(InputError::new_err(format!(
                "format is {name:?}, and must be \"auto\", \"strings\", \"masks\" or \"rows\""
            ))),
        });
        Ok(Reader {
            py,
            format: format.transpose()?,
            set_per_line,
            barred_answers: false,
            warnings: 0,
        })
    }

    /// A reader of barred sets. It has no doubts: those are often single points, and a misread
    /// label is refused, being no point of the family.
    pub fn for_barred(&self, is_text: bool) -> Reader<'py> {
        let format = self.format.filter(|_| is_text).or(Some(SetFormat::Auto));
        Reader { format, set_per_line: false, barred_answers: false, ..*self }
    }

    /// One family, which messages call `name`.
    pub fn family(&mut self, family: &Object<'py>, name: &dyn Display) -> PyResult<Asked<'py>> {
        if let Ok(text) = family.cast::<PyString>() {
            let read = self.text(text, name, notation::Reader::family)?;
            return self.with_labels(read);
        }
        if self.set_per_line || matches!(self.format, Some(SetFormat::Masks | SetFormat::Rows)) {
            let why = "but masks, rows and set_per_line are ways to read text";
            return Err(wrong_type(family, name, why));
        }
        let items = iterate(family, name, "text or an iterable of sets")?;
        let (mut labels, mut sets) = (Vec::new(), Bits::<64>::EMPTY);
        let is_iterator = items.is(family);
        for (place, set) in items.enumerate() {
            self.look_for_signals(place)?;
            let name = fmt::from_fn(|f| write!(f, "set {place} of {name}"));
            sets = sets.with(self.set(&set?, &name, &mut labels)?);
        }
        if is_iterator && sets == Bits::EMPTY {
            self.warn(format!("{name} is an iterator that gives no set; was it used up before?"))?;
        }
        self.sorted(sets.into(), &labels, name)
    }

    /// The families of an iterable, or of a text with one on each line.
    pub fn families(&mut self, families: &Object<'py>) -> PyResult<Vec<Asked<'py>>> {
        let mut all = Vec::new();
        if let Ok(text) = families.cast::<PyString>() {
            for (_, read) in self.text(text, &"families", notation::Reader::families)? {
                self.look_for_signals(all.len())?;
                all.push(self.with_labels(read)?);
            }
            return Ok(all);
        }
        for family in iterate(families, &"families", "text or an iterable of families")? {
            self.look_for_signals(all.len())?;
            let asked = self.family(&family?, &format_args!("family {}", all.len()))?;
            all.push(asked);
        }
        Ok(all)
    }

    fn text<T: Send>(
        &mut self,
        text: &Bound<PyString>,
        name: &dyn Display,
        read: fn(notation::Reader, &str) -> Read<T>,
    ) -> PyResult<T> {
        let reader = notation::Reader::new().set_per_line(self.set_per_line);
        let reader = reader.barred_answers(self.barred_answers);
        let reader = self.format.map_or(reader, |format| reader.format(format));
        let text = text.to_str()?;
        // Letting go of the GIL can cost milliseconds, which is far more than a short text takes.
        let outcome = match text.len() > 1 << 16 {
            true => self.py.detach(|| read(reader, text)),
            false => read(reader, text),
        };
        let (value, warnings) = outcome.map_err(|error| {
            InputError::new_err(with_keywords(&error.render(&name.to_string(), text)))
        })?;
        for warning in warnings {
            self.warn(with_keywords(&warning.render(&name.to_string(), text)))?;
        }
        Ok(value)
    }

    /// A label from a text is an `int` if it is written as Python would print one, and else a `str`.
    fn with_labels(&self, Labelled { family, labels }: Labelled) -> PyResult<Asked<'py>> {
        let label = |name: String| match name.parse::<i128>() {
            Ok(number) if number.to_string() == name => PyInt::new(self.py, number).into_any(),
            _ => PyString::new(self.py, &name).into_any(),
        };
        Ok(Asked { family, labels: PyTuple::new(self.py, labels.names().into_iter().map(label))? })
    }

    /// One set. Its new labels are added to the others, each after its hash.
    fn set(
        &mut self,
        set: &Object<'py>,
        name: &dyn Display,
        labels: &mut Vec<(isize, Object<'py>)>,
    ) -> PyResult<Set> {
        if let Ok(word) = set.cast::<PyString>() {
            self.vet_word(word.to_str()?, name)?;
        }
        let mut points: Set = 0;
        for label in iterate(set, name, "an iterable of labels")? {
            let label = label?;
            let point = 1 << point_of(&label, name, labels)?;
            if points & point != 0 {
                return Err(InputError::new_err(format!("{name} has the point {label:?} twice")));
            }
            points |= point;
        }
        Ok(points)
    }

    /// A string is a set of characters. That suits `"abd"`, but not `"1,2,4"` or a label such as `"x1"`.
    fn vet_word(&mut self, word: &str, name: &dyn Display) -> PyResult<()> {
        if !word.chars().all(char::is_alphanumeric) {
            return Err(InputError::new_err(format!(
                "{name} is the string {word:?}, of which each character would be a point; give its \
                 labels as a list, or the whole family as one text"
            )));
        }
        let is_doubtful = word.chars().count() == 1
            || !word.chars().is_sorted()
            || !word.chars().map(char::is_numeric).all_equal();
        if is_doubtful && self.format.is_none() {
            self.warn(format!(
                "{name} is the string {word:?}, which is read as a set with a point for each \
                 character; put a label in a list, or give `format=\"strings\"` if this is meant"
            ))?;
        }
        Ok(())
    }

    /// Renumbers the points in the order of their labels, so that no result depends on the order in
    /// which a Python set happens to give them.
    fn sorted(
        &mut self,
        family: Family,
        labels: &[(isize, Object<'py>)],
        name: &dyn Display,
    ) -> PyResult<Asked<'py>> {
        let labels = labels.iter().map(|(_, label)| label.clone()).collect_vec();
        let (order, alike) = order(&labels)?;
        if let Some([first, second]) = alike.filter(|_| self.format.is_none()) {
            self.warn(format!(
                "{:?} and {:?} in {name} look alike, but are read as two points; spell them in one \
                 way, or give `format=\"auto\"` if this is meant",
                labels[first], labels[second]
            ))?;
        }
        let mut ranks = [0; MAX_POINTS];
        order.iter().enumerate().for_each(|(rank, &point)| ranks[point] = rank);
        let renumber = |&set: &Set| points_of(set).map(|point| 1 << ranks[point]).sum::<Set>();
        Ok(Asked {
            family: family.sets().iter().map(renumber).collect(),
            labels: PyTuple::new(self.py, order.iter().map(|&point| &labels[point]))?,
        })
    }

    fn warn(&mut self, mut message: String) -> PyResult<()> {
        self.warnings += 1;
        match self.warnings {
            ..MOST_WARNINGS => {}
            MOST_WARNINGS => message += "\nFurther warnings of this call are left out.",
            _ => return Ok(()),
        }
        warn::<NotationWarning>(self.py, &message)
    }

    /// An iterator that is written in C may never end, and never looks for itself.
    fn look_for_signals(&self, items: usize) -> PyResult<()> {
        if (items + 1).is_multiple_of(ITEMS_PER_LOOK) { self.py.check_signals() } else { Ok(()) }
    }
}

/// Some labels in natural order: integers by value, and others by how they print.
#[pyfunction]
pub fn in_order(labels: Vec<Object>) -> PyResult<Vec<Object>> {
    Ok(order(&labels)?.0.into_iter().map(|place| labels[place].clone()).collect())
}

/// The places of some labels in natural order, and those of two that print alike.
fn order(labels: &[Object]) -> PyResult<(Vec<usize>, Option<[usize; 2]>)> {
    let mut places = Vec::from_iter(0..labels.len());
    let number = |label: &Object| label.cast::<PyInt>().ok()?.extract::<i64>().ok();
    if let Some(numbers) = labels.iter().map(number).collect::<Option<Vec<_>>>() {
        places.sort_by_key(|&place| numbers[place]);
        return Ok((places, None));
    }
    let spell = |label: &Object| Ok(label.str()?.to_string_lossy().into_owned());
    let names = labels.iter().map(spell).collect::<PyResult<Vec<_>>>()?;
    let is_text = |place: usize| labels[place].is_instance_of::<PyString>();
    places.sort_by_cached_key(|&place| (natural_order(&names[place]), is_text(place)));
    let alike = places.array_windows().find(|&&[first, second]| names[first] == names[second]);
    let alike = alike.copied();
    Ok((places, alike))
}

/// The point of a label, which is a new one unless an equal label has come before.
fn point_of<'py>(
    label: &Object<'py>,
    set: &dyn Display,
    labels: &mut Vec<(isize, Object<'py>)>,
) -> PyResult<usize> {
    if let Some(point) = labels.iter().position(|(_, known)| known.is(label)) {
        return Ok(point);
    }
    let hash = label.hash().map_err(|cause| {
        let advice = "which is not hashable; several families go to decide_many";
        explain(cause, label, &format_args!("a label in {set}"), advice)
    })?;
    let refuse =
        |why: String| Err(InputError::new_err(format!("{set} has the label {label:?}, {why}")));
    for (point, (_, known)) in labels.iter().enumerate().filter(|(_, known)| known.0 == hash) {
        if known.eq(label)? {
            return match known.is_instance_of::<PyBool>() == label.is_instance_of::<PyBool>() {
                true => Ok(point),
                false => refuse(format!("which Python takes for {known:?}; use only one of them")),
            };
        }
    }
    if !label.eq(label)? {
        return refuse("which is not equal to itself; is it a missing value?".into());
    }
    if labels.len() == MAX_POINTS {
        return refuse(format!("which is past the limit of {MAX_POINTS} points in a family"));
    }
    labels.push((hash, label.clone()));
    Ok(labels.len() - 1)
}

/// Iterates over an object, unless that would give something other than what it holds.
fn iterate<'py>(
    object: &Object<'py>,
    name: &dyn Display,
    expected: &str,
) -> PyResult<Bound<'py, PyIterator>> {
    let is_plain = object.is_exact_instance_of::<PyList>()
        || object.is_exact_instance_of::<PyTuple>()
        || object.is_instance_of::<PySet>()
        || object.is_instance_of::<PyFrozenSet>()
        || object.is_exact_instance_of::<PyString>();
    if !is_plain {
        let advice = if object.is_instance_of::<PyBytes>() || object.is_instance_of::<PyByteArray>()
        {
            Some("whose items are bytes; decode it")
        } else if object.cast::<PyMapping>().is_ok() {
            Some("of which either half could be meant; give its .keys() or its .values()")
        } else if object.hasattr("columns")? {
            Some("of which either the rows or the columns could be meant; give them as lists")
        } else if object.hasattr("readline")? || object.hasattr("read_text")? {
            Some("not text; give the file's contents")
        } else {
            None
        };
        advice.map_or(Ok(()), |advice| Err(wrong_type(object, name, advice)))?;
    }
    object.try_iter().map_err(|cause| explain(cause, object, name, &format!("not {expected}")))
}

/// Says where a `TypeError` arose. Any other exception is the user's own, and stays as it is.
fn explain(cause: PyErr, object: &Object, name: &dyn Display, why: &str) -> PyErr {
    if !cause.is_instance_of::<PyTypeError>(object.py()) {
        return cause;
    }
    let error = wrong_type(object, name, why);
    error.set_cause(object.py(), Some(cause));
    error
}

fn wrong_type(object: &Object, name: &dyn Display, why: &str) -> PyErr {
    match object.get_type().name() {
        Ok(kind) => PyTypeError::new_err(format!("{name} is of type {kind}, {why}")),
        Err(error) => error,
    }
}

/// A message of the reader, with keyword arguments in place of the command's flags.
fn with_keywords(message: &str) -> String {
    let message = message.replace("--set-per-line", "set_per_line=True");
    let message = message.replace("`fcpipe decide --barred`", "`decide` with `barred=`");
    ["auto", "strings", "masks", "rows"].iter().fold(message, |message, name| {
        message.replace(&format!("--format {name}"), &format!("format=\"{name}\""))
    })
}

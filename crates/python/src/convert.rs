//! Between the values of a report and Python objects.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyList, PyString, PyTuple};
use weyl_commands::{Report, Value};
use weyl_context::{Certainty, Context};

use crate::algebra::{Operator, Ring};
use crate::supervise::{raise, supervise};

/// About what Python needs for one small integer in a tuple, with its share of the tuple.
const ENTRY_BYTES: u128 = 24;

/// The classes of `weylkit._algebra`, and the limits that hold while a report is converted.
pub struct Converter<'a, 'py> {
    algebra: Bound<'py, PyModule>,
    context: &'a Context,
}

impl<'a, 'py> Converter<'a, 'py> {
    pub fn new(py: Python<'py>, context: &'a Context) -> PyResult<Self> {
        Ok(Converter { algebra: py.import("weylkit._algebra")?, context })
    }

    /// A dictionary of the report's data.
    pub fn record(&self, report: &Report) -> PyResult<Bound<'py, PyAny>> {
        let record = PyDict::new(self.algebra.py());
        for (key, value) in report.entries() {
            record.set_item(key, self.value(value)?)?;
        }
        for (key, remarks) in report.remarks() {
            let spell = |text: Bound<'py, PyAny>| {
                self.algebra.py().import("weylkit._errors")?.call_method1("with_keywords", (text,))
            };
            record.set_item(
                key,
                self.list(self.value(&remarks)?.try_iter()?, |text| spell(text?))?,
            )?;
        }
        if let Some(certainty) = report.certainty() {
            record.set_item("certainty", certainty.to_string())?;
        }
        Ok(record.into_any())
    }

    fn list<T>(
        &self,
        items: impl IntoIterator<Item = T>,
        convert: impl Fn(T) -> PyResult<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let list = PyList::empty(self.algebra.py());
        for (index, item) in items.into_iter().enumerate() {
            if index % 1024 == 1023 {
                self.algebra.py().check_signals()?;
                self.context.check().map_err(raise)?;
            }
            list.append(convert(item)?)?;
        }
        Ok(list.into_any())
    }

    fn operator(&self, operator: &weyl_algebra::Operator) -> PyResult<Bound<'py, PyAny>> {
        self.algebra.call_method1("wrap_operator", (Operator(operator.clone()),))
    }

    fn value(&self, value: &Value) -> PyResult<Bound<'py, PyAny>> {
        let py = self.algebra.py();
        match value {
            Value::Null => Ok(py.None().into_bound(py)),
            Value::Bool(flag) => flag.into_bound_py_any(py),
            Value::Integer(number) => number.into_bound_py_any(py),
            Value::Rational(number) => number.into_bound_py_any(py),
            Value::Float(number) => number.into_bound_py_any(py),
            Value::Text(text) => text.into_bound_py_any(py),
            Value::Formula { text, latex } => {
                self.algebra.call_method1("wrap_formula", (text, latex))
            }
            Value::Operator(operator) => self.operator(operator),
            Value::Ideal(ring, generators) => {
                let generators = self.list(generators, |generator| self.operator(generator))?;
                self.algebra.call_method1("wrap_ideal", (Ring(ring.clone()), generators))
            }
            Value::Quotient(top, bottom) => self
                .algebra
                .call_method1("RationalFunction", (self.operator(top)?, self.operator(bottom)?)),
            Value::Product(unit, factors) => {
                factors.iter().try_fold(unit.into_bound_py_any(py)?, |product, (base, exponent)| {
                    product.mul(self.operator(base)?.pow(exponent, py.None())?)
                })
            }
            Value::List(items) => self.list(items, |item| self.value(item)),
            Value::Matrix(rows) => self.list(rows, |row| self.list(row, |entry| self.value(entry))),
            Value::Record(report) => {
                py.import("weylkit._result")?.call_method1("Record", (self.record(report)?,))
            }
            Value::Points(points) => {
                let points = points.clone();
                let found = supervise(py, self.context, move |context| {
                    let mut found: Vec<Box<[i64]>> = Vec::new();
                    let mut keep = |point: &[i64]| {
                        found.push(point.into());
                        if !found.len().is_multiple_of(1 << 12) {
                            return Ok(());
                        }
                        let entries = found.len() as u128 * (point.len() as u128 + 2);
                        context.reserve(entries * ENTRY_BYTES, "the list of points")
                    };
                    context.install(|| points.for_each(&mut keep, context))?;
                    Ok(found)
                })?;
                self.list(found, |point| PyTuple::new(py, point).map(Bound::into_any))
            }
        }
    }
}

/// The report with the data of a `Record`, as after unpickling.
pub fn report(record: &Bound<'_, PyAny>) -> PyResult<Report> {
    let mut report =
        match record.call_method1("get", ("certainty",))?.extract::<Option<String>>()? {
            Some(word) if word == "proved" => Report::new(Certainty::Proved),
            Some(_) => Report::new(Certainty::Probabilistic),
            None => Report::record(),
        };
    for key in record.try_iter()? {
        let key: String = key?.extract()?;
        if key != "certainty" {
            report = report.with(&key, value(&record.get_item(&key)?)?);
        }
    }
    Ok(report)
}

fn value(object: &Bound<'_, PyAny>) -> PyResult<Value> {
    let operator = |object: &Bound<'_, PyAny>| -> PyResult<_> {
        Ok(object.getattr("_handle")?.cast::<Operator>()?.get().0.clone())
    };
    Ok(if object.is_none() {
        Value::Null
    } else if object.is_instance_of::<PyBool>() {
        Value::Bool(object.extract()?)
    } else if object.is_instance_of::<PyInt>() {
        Value::Integer(object.extract()?)
    } else if object.is_instance_of::<PyFloat>() {
        Value::Float(object.extract()?)
    } else if object.is_exact_instance_of::<PyString>() {
        Value::Text(object.extract()?)
    } else {
        match object.get_type().name()?.to_cow()?.as_ref() {
            "Fraction" => Value::Rational(object.extract()?),
            "Operator" => Value::Operator(operator(object)?),
            "Formula" => Value::Formula {
                text: object.extract()?,
                latex: object.getattr("_latex")?.extract()?,
            },
            "Record" => Value::Record(report(object)?),
            "RationalFunction" => Value::Quotient(
                operator(&object.getattr("numerator")?)?,
                operator(&object.getattr("denominator")?)?,
            ),
            "Ideal" => {
                let ring =
                    object.getattr("ring")?.getattr("_handle")?.cast::<Ring>()?.get().0.clone();
                Value::Ideal(
                    ring,
                    object.try_iter()?.map(|item| operator(&item?)).collect::<PyResult<_>>()?,
                )
            }
            _ => {
                Value::List(object.try_iter()?.map(|item| value(&item?)).collect::<PyResult<_>>()?)
            }
        }
    })
}

//! The extended Horner table, and how a textbook prints it.

use super::{Coefficients, Polynomial, display::Number};
use crate::arithmetic::{Arithmetic, Scalar, fusion::AsBuilt};
use alloc::{format, string::String, string::ToString, vec, vec::Vec};
use core::{fmt, iter};

/// The extended Horner table: a polynomial divided by `x - c` until nothing is left.
///
/// It prints each row of sums under the products that led to it. The bracketed remainders are the
/// Taylor coefficients at `c`. It needs the feature `alloc`.
///
/// ```
/// let table = horner_runtime::Polynomial::descending([1, -3, 5]).triangle(2);
/// assert_eq!(table.to_string().lines().collect::<Vec<_>>(), [
///     "  |  1   -3    5",
///     "2 |       2   -2",
///     "--+--------------",
///     "  |  1   -1   [3]",
///     "2 |       2",
///     "--+---------",
///     "  |  1   [1]",
///     "2 |",
///     "--+----",
///     "  | [1]",
/// ]);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Triangle<T> {
    centre: T,
    descending: Vec<T>,
    rows: Vec<Vec<T>>,
}

impl<T: Scalar, S: Coefficients<Scalar = T>> Polynomial<S> {
    /// The whole extended Horner table at `c`. It needs the feature `alloc`.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// println!("{}", Polynomial::descending([1, 5, -6, -7, 6]).triangle(2));
    /// ```
    #[must_use]
    #[track_caller]
    pub fn triangle(&self, c: T) -> Triangle<T> {
        let mut descending: Vec<T> = self.terms().cloned().collect();
        if descending.is_empty() {
            descending.push(T::from_whole(0));
        }
        let mut rows: Vec<Vec<T>> = Vec::new();
        for length in (1..=descending.len()).rev() {
            let dividend = Polynomial::descending(&rows.last().unwrap_or(&descending)[..length]);
            let mut row = vec![T::from_whole(0); length];
            row[0] = dividend.div_linear_into(c.clone(), &mut row[1..]);
            row.reverse();
            rows.push(row);
        }
        Triangle { centre: c, descending, rows }
    }
}

impl<T> Triangle<T> {
    /// The sums of each division: its quotient in descending order, then its remainder.
    ///
    /// ```
    /// let table = horner_runtime::Polynomial::descending([1, -3, 5]).triangle(2);
    /// assert!(table.rows().eq([&[1, -1, 3][..], &[1, 1], &[1]]));
    /// ```
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &[T]> + ExactSizeIterator {
        self.rows.iter().map(Vec::as_slice)
    }
}

/// Each cell ends in a bracket or a space, so that the last digits line up.
impl<T: Scalar + fmt::Display> Triangle<T> {
    fn sum_cells(row: &[T], precision: Option<usize>) -> Vec<String> {
        let cell = |(i, value)| match Number::new(value, precision) {
            remainder if i + 1 == row.len() => format!("[{remainder}]"),
            sum => format!("{sum} "),
        };
        row.iter().enumerate().map(cell).collect()
    }

    /// A product may overflow an integer type where the sum below it does not. It is then shown
    /// as its two factors.
    fn product_cells(&self, row: &[T], precision: Option<usize>) -> Vec<String> {
        let centre = T::__lift::<AsBuilt>(self.centre.clone());
        let cell = |sum: &T| {
            let product = centre.copy().mul(&centre.input(sum.clone()));
            let (residue, product) = (product.residue(), product.unchecked_output());
            if residue == centre.input(product.clone()).residue() {
                format!("{} ", Number::new(&product, precision))
            } else {
                format!("{}*{sum} ", self.centre)
            }
        };
        iter::once(String::new()).chain(row[..row.len() - 1].iter().map(cell)).collect()
    }
}

/// A precision, as in `{:.3}`, applies to every entry.
impl<T: Scalar + fmt::Display> fmt::Display for Triangle<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let precision = f.precision();
        let centre = Number::new(&self.centre, precision).to_string();
        let top: Vec<String> =
            self.descending.iter().map(|a| format!("{} ", Number::new(a, precision))).collect();
        let divisions: Vec<[Vec<String>; 2]> = (self.rows())
            .map(|row| [self.product_cells(row, precision), Self::sum_cells(row, precision)])
            .collect();

        let cells = divisions.iter().flatten().flatten().chain(&top);
        let width = cells.map(|cell| cell.chars().count()).max().unwrap_or(0);
        let margin = centre.chars().count();
        let line = |label: &str, cells: &[String]| {
            let cells: Vec<String> = cells.iter().map(|cell| format!("{cell:>width$}")).collect();
            String::from(format!("{label:>margin$} | {}", cells.join("  ")).trim_end())
        };

        f.write_str(&line("", &top))?;
        for [products, sums] in &divisions {
            let rule = ["-".repeat(margin + 1), "-".repeat(sums.len() * (width + 2) - 1)].join("+");
            write!(f, "\n{}\n{rule}\n{}", line(&centre, products), line("", sums))?;
        }
        Ok(())
    }
}

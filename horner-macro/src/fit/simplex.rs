//! The linear program behind every fit: make the largest of many linear functions least.
//!
//! On a polynomial fit, the dual simplex method is Remez's exchange of one point at a time. It also
//! solves each step of differential correction, and it does not need the errors to alternate.
//!
//! The macro runs unoptimised, where an iterator is several times slower than an index, and an
//! index is slower than a slice pattern, which needs no bounds check.

use super::effort::{Work, spend};

/// Where the search starts, in each scaled unknown. Every useful solution is far inside.
const BOX: f64 = 1e4;

/// `b` must be at least as long as `a`.
pub fn dot(mut a: &[f64], mut b: &[f64]) -> f64 {
    let mut sum = 0.0;
    while let &[a0, a1, a2, a3, ref a_rest @ ..] = a {
        let &[b0, b1, b2, b3, ref b_rest @ ..] = b else { break };
        sum = sum + a0 * b0 + a1 * b1 + a2 * b2 + a3 * b3;
        (a, b) = (a_rest, b_rest);
    }
    while let ([a0, a_rest @ ..], [b0, b_rest @ ..]) = (a, b) {
        sum += *a0 * *b0;
        (a, b) = (a_rest, b_rest);
    }
    sum
}

/// `a += factor * b`, where `b` is at least as long as `a`.
pub fn add_multiple(a: &mut [f64], factor: f64, b: &[f64]) {
    let (mut index, length) = (a.len() & !7, a.len());
    while index < length {
        a[index] += factor * b[index];
        index += 1;
    }
    let (mut a, mut b) = (a, b);
    while let [a0, a1, a2, a3, a4, a5, a6, a7, a_rest @ ..] = a {
        let &[b0, b1, b2, b3, b4, b5, b6, b7, ref b_rest @ ..] = b else { break };
        *a0 += factor * b0;
        *a1 += factor * b1;
        *a2 += factor * b2;
        *a3 += factor * b3;
        *a4 += factor * b4;
        *a5 += factor * b5;
        *a6 += factor * b6;
        *a7 += factor * b7;
        (a, b) = (a_rest, b_rest);
    }
}

fn scale(a: &mut [f64], factor: f64) {
    let (mut index, length) = (0, a.len());
    while index < length {
        a[index] *= factor;
        index += 1;
    }
}

/// Gives `a` length 1, and returns the length that it had.
pub fn normalise(a: &mut [f64]) -> f64 {
    let length = dot(a, a).sqrt();
    scale(a, if length > 0.0 { 1.0 / length } else { 0.0 });
    length
}

/// The `y` that makes the largest entry of `constants + Σ y[j] * columns[j]` least, and that entry.
pub fn least_largest(mut columns: Vec<Vec<f64>>, mut constants: Vec<f64>) -> (Vec<f64>, f64) {
    // Powers are nearly dependent, so the work is done in an orthonormal basis, by Gram-Schmidt.
    let count = columns.len();
    spend(Work::MatrixEntry, constants.len() * (count + 4) * (count + 4));
    let mut triangle = vec![vec![0.0; count]; count];
    for j in 0..count {
        let (earlier, rest) = columns.split_at_mut(j);
        let column = &mut rest[0][..];
        let length = dot(column, column).sqrt();
        for (row, other) in triangle.iter_mut().zip(&*earlier) {
            row[j] = dot(column, other);
            add_multiple(column, -row[j], other);
        }
        if dot(column, column).sqrt() <= length * 1e-15 {
            column.fill(0.0);
        }
        triangle[j][j] = normalise(column);
    }
    // Least squares comes first, so that what remains is about as large as the answer.
    let before = dot(&constants, &constants).sqrt();
    let mut y: Vec<f64> = Vec::new();
    for column in &columns {
        y.push(-dot(&constants, column));
        add_multiple(&mut constants, y[y.len() - 1], column);
    }
    let size = normalise(&mut constants);
    let mut largest = size;
    if size > before * 1e-13 {
        let solution = exchange(&columns, &constants);
        add_multiple(&mut y, size, &solution);
        largest = size * solution[count];
    }
    for j in (0..count).rev() {
        let rest = y[j] - dot(&triangle[j][j + 1..], &y[j + 1..]);
        y[j] = if triangle[j][j] > 0.0 { rest / triangle[j][j] } else { 0.0 };
    }
    (y, largest)
}

/// The unknowns and then the level `z`, least subject to `constants[i] + row(i)·y <= z`.
fn exchange(columns: &[Vec<f64>], constants: &[f64]) -> Vec<f64> {
    let count = columns.len();
    let normal = |row: usize| columns.iter().map(|c| c[row]).chain([-1.0]).collect::<Vec<_>>();
    // `point` is where `count + 1` constraints meet. Along `edges[k]` only the `k`th changes, by 1.
    // At first they are one row and the sides of the box that it slopes down to.
    let first = normal(0);
    let (mut point, mut edges) = (vec![0.0; count + 1], vec![vec![0.0; count + 1]; count + 1]);
    for j in 0..count {
        let side = if first[j] > 0.0 { -1.0 } else { 1.0 };
        (point[j], edges[j][j], edges[j][count]) = (side * BOX, side, side * first[j]);
    }
    (point[count], edges[count][count]) = (constants[0] + dot(&first, &point), -1.0);

    let (mut values, mut best) = (constants.to_vec(), vec![0.0; count + 1]);
    best[count] = constants[highest(constants)];
    for _ in 0..20 + 12 * count {
        spend(Work::MatrixEntry, (constants.len() + 4 * count) * (count + 2));
        values.copy_from_slice(constants);
        for (column, &unknown) in columns.iter().zip(&point) {
            add_multiple(&mut values, unknown, column);
        }
        let row = highest(&values);
        if values[row] < best[count] {
            best.copy_from_slice(&point);
            best[count] = values[row];
        }
        let violation = values[row] - point[count];
        if violation <= 0.002 * point[count].abs() + 1e-13 {
            break;
        }
        // That row comes in. The constraint whose multiplier first falls to zero goes out.
        let normal = normal(row);
        let slopes: Vec<f64> = edges.iter().map(|edge| dot(&normal, edge)).collect();
        let (mut leaving, mut least) = (None, f64::INFINITY);
        for (k, &slope) in slopes.iter().enumerate() {
            let ratio = ((-edges[k][count]).max(0.0) + 1e-14) / slope;
            if slope > 1e-11 && ratio < least {
                (leaving, least) = (Some(k), ratio);
            }
        }
        let Some(leaving) = leaving else { break };
        let mut pivot = std::mem::take(&mut edges[leaving]);
        scale(&mut pivot, 1.0 / slopes[leaving]);
        add_multiple(&mut point, -violation, &pivot);
        for (edge, &slope) in edges.iter_mut().zip(&slopes) {
            add_multiple(edge, -slope, &pivot);
        }
        edges[leaving] = pivot;
    }
    best
}

fn highest(values: &[f64]) -> usize {
    let (mut highest, mut index, length) = (0, 1, values.len());
    while index < length {
        if values[index] > values[highest] {
            highest = index;
        }
        index += 1;
    }
    highest
}

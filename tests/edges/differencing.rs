use crate::{finite, survives};
use fracops::{FixedWindow, FracDiff, Plan};

#[test]
fn filters() {
    survives(3000, |draw| {
        let filter = FracDiff::new(draw.real(0.4))?.method(draw.choice()).mean(draw.real(0.0));
        let (x, history) = (draw.series(300), draw.series(50));
        match draw.any(&[0, 1, 2, 3, 4, 5, 6, 7, 8]) {
            0 => finite(filter.apply(&x)?),
            1 => finite(filter.demean(&x)?.invert(&x)?),
            2 => finite(filter.lag(&x)?),
            3 => finite(filter.apply_after(&history, &x)?),
            4 => finite(filter.invert_after(&history, &x)?),
            5 => finite(filter.coefficients(draw.count(20))?),
            6 => finite(filter.apply_columns(draw.matrix(40).view())?),
            7 => finite(filter.invert_columns(draw.matrix(40).view())?),
            _ => finite(filter.lag_columns(draw.matrix(40).view())?),
        }
        Ok(())
    });
}

#[test]
fn plans_and_streams() {
    survives(2000, |draw| {
        let (d, x) = (draw.real(0.4), draw.series(300));
        let mut out = vec![0.0; draw.or(x.len(), &[0, 7])];
        if draw.any(&[false, true]) {
            let mut plan = Plan::with_method(draw.count(300), draw.choice())?;
            let operator = draw.any(&[Plan::apply_into, Plan::invert_into, Plan::lag_into]);
            operator(&mut plan, d, &x, &mut out)?;
        } else {
            let start = draw.any(&[FracDiff::stream, FracDiff::inverse_stream]);
            let mut stream = start(&FracDiff::new(d)?, draw.count(1000) as u64)?;
            finite((stream.push(draw.real(1.0))?, stream.peek()?));
            stream.extend_into(&x, &mut out)?;
        }
        finite(out);
        Ok(())
    });
}

#[test]
fn windows() {
    survives(1000, |draw| {
        let window = match draw.any(&[false, true]) {
            false => FixedWindow::by_width(draw.real(0.4), draw.count(10))?,
            true => FixedWindow::by_threshold(draw.real(0.4), draw.real(0.01))?,
        };
        let (x, history) = (draw.series(100), draw.series(50));
        finite(match draw.any(&[0, 1, 2, 3]) {
            0 => window.apply(&x)?,
            1 => window.invert(&x)?,
            2 => window.apply_after(&history, &x)?,
            _ => window.invert_after(&history, &x)?,
        });
        Ok(())
    });
}

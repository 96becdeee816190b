//! Tries layouts in rounds, likeliest first, and keeps the best checks that do not follow from each other.

use super::Checks;
use super::bits::{Bits, short_gcd};
use super::check::{Check, Kind};
use super::judging::Claim;
use super::layout::{Layout, Position};
use super::solving;
use super::views::View;
use lincomp_core::{Doubt, Result, Task};
use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

/// The search looks at this many packets, and at no more than that many of one length.
const SAMPLED: usize = 40;
const SAMPLED_OF_LENGTH: usize = 20;
/// Packets that fail may only differ where the sample does not. So this many are added to it, and it is searched again.
const RETRIED: usize = 6;
/// Each round takes the layouts that cost this many bits more, up to the last.
const ROUND_BITS: f64 = 1.5;
const FIRST_BITS: f64 = 7.0;
const LAST_BITS: f64 = 23.5;
/// After a find, layouts that cost this much more are still tried: a second check, or the same one a few bits away.
const FURTHER_BITS: f64 = 6.5;
/// The search stops after this many steps, each of a nanosecond or two. Weighing an account of constants takes so many.
const MOST_WORK: usize = 1 << 26;
const ACCOUNT_WORK: usize = 500;
/// A check of packets of one length is taken to be at their end, if no more than these bits follow it and they never vary.
const LONGEST_TRAILER: usize = 16;

/// A check, and the layout and cost that it was claimed with.
struct Find {
    check: Check,
    layout: Layout,
    cost: f64,
}

pub fn run(packets: &[Bits]) -> Result<Checks> {
    let mut seen = HashSet::new();
    let different: Vec<_> = packets.iter().filter(|packet| packet.len > 0 && seen.insert(*packet)).collect();
    let mut groups = BTreeMap::<usize, Vec<&Bits>>::new();
    different.iter().for_each(|packet| groups.entry(packet.len).or_default().push(packet));
    let mut groups: Vec<_> = groups.into_values().collect();
    groups.sort_by_key(|group| std::cmp::Reverse(group.len()));

    let mut sample: Vec<_> = groups.iter().flat_map(|group| spread(group, SAMPLED_OF_LENGTH)).take(SAMPLED).collect();
    let mut checks = if different.len() > 1 { best(&sample, &different)? } else { Vec::new() };
    let fails = |checks: &[Check], packet: &Bits| checks.iter().any(|check| check.passes(packet) == Some(false));
    let failing: Vec<_> =
        different.iter().copied().filter(|packet| !sample.contains(packet) && fails(&checks, packet)).collect();
    if !failing.is_empty() {
        for packet in spread(&failing, RETRIED) {
            sample.insert(
                sample.iter().rposition(|own| own.len == packet.len).map_or(sample.len(), |last| last + 1),
                packet,
            );
        }
        let others = best(&sample, &different)?;
        let count = |checks: &[Check]| different.iter().filter(|packet| fails(checks, packet)).count();
        if others.len() >= checks.len() && count(&others) < count(&checks) {
            checks = others;
        }
    }
    checks.sort_by_key(|check| check.layout.start.within(check.example.len));

    let numbers =
        |holds: &dyn Fn(&Bits) -> bool| Vec::from_iter((0..packets.len()).filter(|&number| holds(&packets[number])));
    let outliers = numbers(&|packet| fails(&checks, packet));
    let unchecked = numbers(&|packet| checks.iter().any(|check| check.passes(packet).is_none()));
    let (of_one_length, usual_len) = groups.first().map_or((0, 0), |group| (group.len(), group[0].len));
    Ok(Checks { checks, outliers, unchecked, different: different.len(), of_one_length, usual_len })
}

/// Up to `count` of them, from all along. The stride is odd, so that a counter's low bits still vary.
fn spread<'a>(packets: &[&'a Bits], count: usize) -> impl Iterator<Item = &'a Bits> {
    let stride = ((packets.len() / count).max(1) - 1) | 1;
    packets.iter().copied().step_by(stride).take(count)
}

/// The checks that the sample shows, as all the packets bear them out.
fn best(sample: &[&Bits], all: &[&Bits]) -> Result<Vec<Check>> {
    let mut finds = finds(sample)?;
    finds.sort_by(|a, b| b.check.saved_bits.total_cmp(&a.check.saved_bits));
    let mut chosen = Vec::<Check>::new();
    let mut refused = 0;
    for find in &finds {
        if refused == RETRIED || !chosen.iter().all(|check| are_independent(check, &find.check)) {
            continue;
        }
        let last = read_last(find, &finds);
        let find = last.unwrap_or(find);
        // The same codeword, read a few bits further on, can only be told from it by its constants.
        let start = |own: &Find| own.layout.start.within(find.check.example.len).unwrap_or(usize::MAX);
        let mut rivals = vec![find];
        for other in finds
            .iter()
            .filter(|other| other.check.polynomial().is_some_and(|own| Some(own) == find.check.polynomial()))
        {
            let is_near =
                start(other).abs_diff(start(find)) < 8 && other.check.saved_bits + FURTHER_BITS > find.check.saved_bits;
            rivals.extend((is_near && rivals.iter().all(|rival| start(rival) != start(other))).then_some(other));
        }
        let judged = |own: &Find| {
            Claim { rule: &own.check.rule, layout: anchored(own, all), cost: own.cost, tries_whitening: true }
                .judged(all, &mut 0)
        };
        let checks = rivals.into_iter().map(judged).collect::<Result<Vec<_>>>()?;
        match checks.into_iter().flatten().max_by(|a, b| a.saved_bits.total_cmp(&b.saved_bits)) {
            Some(mut check) => {
                check.doubts.extend((last.is_some() && !check.doubts.contains(&Doubt::Place)).then_some(Doubt::Place));
                chosen.push(check);
            }
            None => refused += 1,
        }
    }
    Ok(chosen)
}

/// Where bytes XOR or add up to a constant, any of them could be the check, and it is nearly always the last. So this gives the
/// same relation with its field last, if the find has its field first and does not save far more.
fn read_last<'a>(find: &Find, finds: &'a [Find]) -> Option<&'a Find> {
    let len = find.check.example.len;
    let is_first = |own: &Find| own.layout.within(len).is_some_and(|[field, cover]| field.start < cover.start);
    let relation = |own: &Find| (own.check.kind(), own.layout.width, own.layout.span(len).map(|span| span.end));
    let is_same = |own: &&Find| {
        relation(own) == relation(find) && !is_first(own) && own.check.saved_bits > find.check.saved_bits / 2.0
    };
    let is_symmetric = find.check.kind() == Kind::Xor || find.check.is_negated();
    finds.iter().find(is_same).filter(|_| is_symmetric && is_first(find))
}

fn finds(sample: &[&Bits]) -> Result<Vec<Find>> {
    let views = View::all(sample);
    let (mut finds, mut work) = (Vec::<Find>::new(), 0);
    let (mut costs, mut last) = (0.0..FIRST_BITS, LAST_BITS);
    let task = Task::begin(0);
    while costs.start < last && work < MOST_WORK {
        for view in &views {
            let mut outcome = Ok(());
            view.layouts(&costs, &mut |family, layout, cost| {
                for rule in solving::rules(view, family, &layout, &mut work) {
                    let mut accounts = sample.len() / 4;
                    match (Claim { rule: &rule, layout, cost, tries_whitening: false }).judged(sample, &mut accounts) {
                        Ok(check) => finds.extend(check.map(|check| Find { check, layout, cost })),
                        Err(error) => outcome = Err(error),
                    }
                    work += accounts * ACCOUNT_WORK;
                }
                work < MOST_WORK
            });
            outcome.and_then(|()| task.advance(0))?;
        }
        let lead = finds.iter().max_by(|a, b| a.check.saved_bits.total_cmp(&b.check.saved_bits));
        let is_sure = |find: &&Find| find.check.doubts.is_empty();
        last = lead.filter(is_sure).map_or(LAST_BITS, |lead| LAST_BITS.min(lead.cost + FURTHER_BITS));
        costs = costs.end..costs.end + ROUND_BITS;
    }
    Ok(finds)
}

/// Packets of one length do not show which end a check is counted from. One that reaches their end is counted from there.
fn anchored(find: &Find, packets: &[&Bits]) -> Layout {
    let (layout, example) = (find.layout, &find.check.example);
    let end = layout.span(example.len).expect("the example has the check").end;
    let trailer = |packet: &Bits| packet.slice(end..example.len);
    let passing = packets.iter().filter(|packet| find.check.passes(packet) == Some(true));
    let is_at_end = example.len - end <= LONGEST_TRAILER
        && passing.into_iter().all(|packet| packet.len == example.len && trailer(packet) == trailer(example));
    let from_end =
        |position: Position| position.within(example.len).map_or(position, |place| Position::End(example.len - place));
    let [field, cover] = layout.within(example.len).expect("the example has the check");
    let start = if field.start < cover.start { layout.start } else { from_end(layout.start) };
    if is_at_end { Layout { start, covers: [layout.covers[0], from_end(layout.covers[1])], ..layout } } else { layout }
}

/// A codeword can be read from either end, and a factor of its polynomial gives a shorter check. Those are not second checks.
fn are_independent(a: &Check, b: &Check) -> bool {
    let len = a.example.len;
    let (Some([a_field, a_cover]), Some([b_field, b_cover])) = (a.layout.within(len), b.layout.within(len)) else {
        return false;
    };
    let meet = |a: &Range<usize>, b: &Range<usize>| a.start < b.end && b.start < a.end;
    let are_related = match (a.rule.ring(), b.rule.ring()) {
        (Some(a), Some(b)) => {
            let common = [b.polynomial, b.reciprocal()].map(|own| short_gcd(a.polynomial, own).ilog2() as usize);
            2 * common[0].max(common[1]) >= a.width.min(b.width)
        }
        _ => a.kind() == b.kind(),
    };
    let spans_meet = a.layout.span(len).zip(b.layout.span(len)).is_some_and(|(a, b)| meet(&a, &b));
    let is_circular = meet(&a_field, &b_cover) && meet(&b_field, &a_cover);
    !(meet(&a_field, &b_field) || is_circular || are_related && spans_meet)
}

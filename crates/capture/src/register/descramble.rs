//! Undoes a scrambler, a block at a time.
//!
//! ```text
//! samples  ->  bits (Receiver)  ->  packets (Splitter, Cutter)  ->  runs between headers and slips  ->  data (Key)
//! ```

use super::key::Key;
use super::sync::{Cutter, Extent, Piece, Splitter};
use super::{Framing, LineCode, Receiver, Register, RegisterOptions};
use lincomp_core::{BitOrder, Field, Message, Result, Sequence, invalid, message};
use lincomp_input as input;
use lincomp_input::{Input, Options, Unknowns};
use std::io::Read;

/// Removes a register's scrambling from bits as they arrive, in constant memory.
///
/// ```
/// use lincomp::lfsr::{Descrambler, Standard};
/// use lincomp::{BitOrder::Msb, Sequence};
/// let mut descrambler = Descrambler::additive(&Standard::named("ccsds")?.into())?;
/// let plain = descrambler.apply(&Sequence::from_bytes(&[0xb7, 0x21], Msb))?;
/// assert_eq!(plain.to_bytes(Msb).as_deref(), Some(&b"Hi"[..]));
/// # Ok::<(), lincomp::Error>(())
/// ```
pub struct Descrambler {
    register: Register,
    framing: Framing,
    /// The key as it is at each start, in turn. There is one, unless there are seeds.
    fresh: Vec<Key>,
    /// What depends on how the input is read. It is made when the first bits come.
    running: Option<Running>,
}

struct Running {
    /// The order in which the bits fill bytes.
    order: BitOrder,
    receiver: Receiver,
    splitter: Option<Splitter>,
    cutter: Option<Cutter>,
    key: Key,
    /// How many times the key has started afresh.
    restarts: usize,
    /// In the stream, the frame or the packet.
    position: u64,
    /// How many slips have been met, and how many gained bits are still to be dropped.
    slips_met: usize,
    dropping: usize,
    packets: u64,
    lines_without_sync: u64,
}

impl Running {
    fn restart(&mut self, fresh: &[Key]) {
        self.restarts += 1;
        self.key = fresh[self.restarts % fresh.len()].clone();
        self.position = 0;
    }
}

/// Gets each block, the order in which it fills bytes, and whether it ends a packet.
type PacketSink<'a> = &'a mut dyn FnMut(Sequence, BitOrder, bool) -> Result<()>;

const SYNC_REMEDY: &str = "check `sync`; if bytes were sent most significant bit first under a key that fills them from the least, give `bit_order=msb` and `key_order=lsb`";

impl Descrambler {
    /// For the register that the options name. Unless the kind is given, it is that of the standard, or else additive.
    pub fn from_options(options: &RegisterOptions, self_synchronising: Option<bool>) -> Result<Self> {
        let register = Register::from_options(options)?;
        let usual = register.standard().is_some_and(|standard| standard.self_synchronising);
        if !self_synchronising.unwrap_or(usual) {
            return Self::additive(&register);
        }
        if options.state.is_some() || options.seed.is_some() {
            return Err(invalid!("a self-synchronising descrambler has no `state` or `seed`")
                .advise("to XOR with the register's output, use `additive`"));
        }
        Self::self_synchronising(&register)
    }

    /// [`from_options`](Self::from_options) and then [`with_framing`](Self::with_framing). With `seeds`, it needs no state.
    pub fn from_settings(
        options: &RegisterOptions,
        self_synchronising: Option<bool>,
        framing: Framing,
    ) -> Result<Self> {
        if framing.seeds.is_empty() || self_synchronising == Some(true) {
            return Self::from_options(options, self_synchronising)?.with_framing(framing);
        }
        let mut register = Register::from_options(options)?;
        register.state = framing.states(register.length())?.into_iter().next();
        Self::additive(&register)?.with_framing(framing)
    }

    /// XORs the input with the register's output.
    ///
    /// # Errors
    /// If the state is not known.
    pub fn additive(register: &Register) -> Result<Self> {
        Self::new(register, Key::additive)
    }

    /// Multiplies the input by the connection polynomial, taking earlier bits as 0. The state is not used.
    pub fn self_synchronising(register: &Register) -> Result<Self> {
        Self::new(register, |register| Ok(Key::self_synchronising(register)))
    }

    fn new(register: &Register, key: fn(&Register) -> Result<Key>) -> Result<Self> {
        register.ensure_field()?;
        if !register.field().is_binary() {
            return Err(invalid!("descrambling works on bits, so `field={}` does not apply", register.field()));
        }
        let fresh = vec![key(register)?];
        Ok(Self { register: register.clone(), framing: Framing::default(), fresh, running: None })
    }

    /// For a capture of this shape. It must not have been given any bits yet.
    ///
    /// ```
    /// use lincomp::lfsr::{Descrambler, Framing, Standard};
    /// use lincomp::{BitOrder::Msb, Sequence};
    /// let mut framing = Framing::default();
    /// framing.frame = Some(16);
    /// framing.header = Some(8);
    /// let mut descrambler = Descrambler::additive(&Standard::named("ccsds")?.into())?.with_framing(framing)?;
    /// let plain = descrambler.apply(&Sequence::from_bytes(&[0x47, 0xfe, 0x47, 0xfd], Msb))?;
    /// assert_eq!(plain.to_bytes(Msb), Some(vec![0x47, 1, 0x47, 2]));
    /// # Ok::<(), lincomp::Error>(())
    /// ```
    pub fn with_framing(self, framing: Framing) -> Result<Self> {
        if self.running.is_some() {
            return Err(invalid!("the framing cannot change once descrambling has begun"));
        }
        framing.check()?;
        framing.receiver()?;
        let needs_key = framing.key_order.is_some() || !framing.slips.is_empty() || !framing.seeds.is_empty();
        if needs_key && !self.fresh[0].is_additive() {
            return Err(invalid!(
                "a self-synchronising descrambler has no key, so `key_order`, `slips` and `seeds` do not apply"
            ));
        }
        let seeded = |seed| Key::additive(&Register { state: Some(seed), ..self.register.clone() });
        let fresh = match framing.states(self.register.length())? {
            seeds if seeds.is_empty() => self.fresh,
            seeds => seeds.into_iter().map(seeded).collect::<Result<_>>()?,
        };
        Ok(Self { framing, fresh, ..self })
    }

    /// Whether its output is in packets, when the input is read with these options.
    pub fn gives_packets(&self, options: &Options) -> bool {
        options.packets || self.framing.sync.is_some() || !self.framing.bursts.is_empty()
    }

    /// Whether all of `input` could be had again from what it was descrambled to. Only then may the output replace it.
    pub fn keeps_all_of(&self, input: &Input) -> bool {
        let Framing { oversampling, line_code, sync, slips, sync_bits, bursts, .. } = &self.framing;
        let drops_bits = sync.is_some() || sync_bits.is_some() || !slips.is_empty() || !bursts.is_empty();
        input.has_only_terms && !drops_bits && oversampling.is_none() && line_code.is_none()
    }

    /// The register that it removes.
    pub fn register(&self) -> &Register {
        &self.register
    }

    /// The options with which to read its input: bytes are in this `order`, or else in that of the register's standard.
    pub fn reading(&self, options: &Options, order: Option<BitOrder>) -> Options {
        let bit_order = order.unwrap_or(self.register.bit_order());
        // The levels -1 and 1 are odd, and 0 is even.
        let has_three_levels = self.framing.line_code.is_some_and(|code| code.rule().has_three_levels);
        let bit = options.bit.or(has_three_levels.then_some(0));
        Options { bit_order, bit, is_for_descrambling: true, unknowns: Unknowns::Digits, ..options.clone() }
    }

    /// Descrambles all of `source`, in constant memory. `sink` gets each block, and the order in which it fills bytes.
    pub fn stream(
        &mut self,
        source: impl Read,
        options: &Options,
        mut sink: impl FnMut(Sequence, BitOrder) -> Result<()>,
    ) -> Result<Input> {
        self.stream_packets(source, options, |block, order, _| sink(block, order))
    }

    /// Like [`stream`](Self::stream), and `sink` also learns whether the block ends a packet.
    pub fn stream_packets(
        &mut self,
        source: impl Read,
        options: &Options,
        mut sink: impl FnMut(Sequence, BitOrder, bool) -> Result<()>,
    ) -> Result<Input> {
        let mut input = input::stream_described(source, options, |block, input| self.feed(&block, input, &mut sink))?;
        self.finish(&input, &mut sink)?;
        self.remarks(&input).into_iter().for_each(|remark| input.note(remark));
        Ok(input)
    }

    /// The packets of `input`, descrambled, and the order in which they fill bytes. Input that has no packets is one.
    pub fn packets_of(&mut self, input: &Input) -> Result<(Vec<Sequence>, BitOrder)> {
        let mut packets = Vec::new();
        let mut packet = Sequence::from_bits([]);
        let mut sink = |block: Sequence, _, ends: bool| {
            packet.append(&block)?;
            packets.extend(ends.then(|| std::mem::replace(&mut packet, block.part(0, 0))));
            Ok(())
        };
        self.feed(&input.terms, input, &mut sink)?;
        self.finish(input, &mut sink)?;
        packets.extend(packets.is_empty().then_some(packet));
        Ok((packets, self.running().order))
    }

    /// The next bits, descrambled. A clock, a line code or a sync word may hold the last few back for the next call.
    pub fn apply(&mut self, bits: &Sequence) -> Result<Sequence> {
        let mut plain = Sequence::from_bits([]);
        self.feed(bits, &bits.part(0, 0).into(), &mut |block, _, _| plain.append(&block))?;
        Ok(plain)
    }

    /// What a user should know, once all of `input` has been descrambled.
    pub fn remarks(&self, input: &Input) -> Vec<Message> {
        let Some(running) = &self.running else { return Vec::new() };
        let missed = running.lines_without_sync;
        let unknown = input.unknown_digits;
        let standard = self.register.standard();
        let has_other_polarity = standard.is_some_and(|standard| standard.has_nrzs)
            && self.framing.line_code == Some(LineCode::Nrzi)
            && !self.register.inverted;
        let may_be_in_air_order = standard.is_some_and(|standard| standard.is_sent_msb_first)
            && self.framing.key_order.is_none()
            && !input.is_row
            && input.bit_order != Some(BitOrder::Lsb);
        let remarks = [
            has_other_polarity.then(|| message!("in this standard a change of level is a 0, so every bit is inverted; use `line_code=nrzs`")),
            may_be_in_air_order.then(|| {
                message!("radios such as the CC1101 send each byte most significant bit first; for bits in that order, give `bit_order=msb` and `key_order=lsb`")
            }),
            (missed > 0)
                .then(|| message!("no sync word is on {missed} of the lines, so those are left empty: {SYNC_REMEDY}")),
            (unknown > 0).then(|| message!("{unknown} of the digits are unknown, so the output there means nothing")),
            (running.slips_met < self.framing.slips.len())
                .then(|| message!("some of the `slips` are past the end of the input")),
            (running.cutter.as_ref().is_some_and(|cutter| !cutter.is_done()))
                .then(|| message!("some of the `bursts` are past the end of the input")),
            (self.fresh.len() > running.restarts + 1)
                .then(|| message!("there are more `seeds` than frames or packets, so some were not used")),
        ];
        remarks.into_iter().flatten().collect()
    }

    fn running(&mut self) -> &mut Running {
        self.running.as_mut().expect("some bits have come")
    }

    /// A row of rtl_433 keeps the order in which its bits were sent, so there the bit order is only that of the key's bytes.
    fn start(&mut self, input: &Input) -> Result<()> {
        let framing = &self.framing;
        let has_places = !framing.slips.is_empty() || framing.frame_start.is_some() || !framing.bursts.is_empty();
        if input.options.packets && has_places {
            return Err(invalid!(
                "`slips`, `bursts` and `frame_start` are places in one stream, so `packets` does not go with them"
            ));
        }
        let order = if input.is_row { BitOrder::Msb } else { input.options.bit_order };
        let splitter = framing.sync_word(order)?.map(|word| match framing.frame {
            Some(frame) => Splitter::new(word, Extent::Bits(frame)),
            None if input.options.packets => Splitter::new(word, Extent::ToEnd),
            None => Splitter::new(word, Extent::ToNextWord),
        });
        if framing.key_order.unwrap_or(input.options.bit_order) != order {
            self.fresh.iter_mut().for_each(Key::turn_bytes);
        }
        let position = framing.frame.zip(framing.frame_start).map_or(0, |(frame, start)| (frame - start) % frame);
        let mut key = self.fresh[0].clone();
        key.skip(position.saturating_sub(framing.header.unwrap_or(0)))?;
        let bursts = framing.stretches();
        let running = Running {
            order,
            receiver: framing.receiver()?,
            splitter,
            cutter: (!bursts.is_empty()).then(|| Cutter::new(&bursts)),
            key,
            restarts: 0,
            position,
            slips_met: 0,
            dropping: 0,
            packets: 0,
            lines_without_sync: 0,
        };
        self.running = Some(running);
        Ok(())
    }

    /// Takes bits that were read as `input` says: part of a stream, or whole lines that are each a packet.
    fn feed(&mut self, bits: &Sequence, input: &Input, sink: PacketSink) -> Result<()> {
        Field::binary().ensure_same(bits.field())?;
        if self.running.is_none() {
            self.start(input)?;
        }
        if !input.options.packets {
            return self.receive(bits, false, sink);
        }
        let mut start = 0;
        for &len in &input.packets {
            let before = self.running().packets;
            self.receive(&bits.part(start, len), true, sink)?;
            start += len;
            let running = self.running();
            if running.packets == before {
                running.lines_without_sync += u64::from(running.splitter.is_some());
                self.end_packet(sink)?;
            }
        }
        Ok(())
    }

    fn finish(&mut self, input: &Input, sink: PacketSink) -> Result<()> {
        if !input.options.packets {
            self.receive(&Sequence::from_bits([]), true, sink)?;
        }
        let running = self.running();
        if running.splitter.is_some() && running.packets == running.lines_without_sync {
            return Err(invalid!("the sync word is nowhere in the input").advise(SYNC_REMEDY));
        }
        Ok(())
    }

    fn receive(&mut self, samples: &Sequence, is_last: bool, sink: PacketSink) -> Result<()> {
        let fresh_receiver = is_last.then(|| self.framing.receiver()).transpose()?;
        let running = self.running();
        let bits = running.receiver.push(samples, is_last)?;
        if let Some(receiver) = fresh_receiver {
            running.receiver = receiver;
        }
        let pieces = match (&mut running.splitter, &mut running.cutter) {
            (Some(splitter), _) => splitter.push(&bits, is_last)?,
            (_, Some(cutter)) => cutter.push(&bits, is_last),
            _ => vec![Piece::Bits(bits)],
        };
        for piece in pieces {
            match piece {
                Piece::Bits(bits) => self.descramble(&bits, sink)?,
                Piece::End => self.end_packet(sink)?,
            }
        }
        Ok(())
    }

    fn end_packet(&mut self, sink: PacketSink) -> Result<()> {
        let running = self.running.as_mut().expect("some bits have come");
        // A packet that is one whole frame has restarted the key already.
        if running.position > 0 || self.framing.frame.is_none() {
            running.restart(&self.fresh);
        }
        running.packets += 1;
        sink(Sequence::from_bits([]), running.order, true)
    }

    /// Goes from one boundary to the next: the end of a header or a frame, or a slip.
    fn descramble(&mut self, bits: &Sequence, sink: PacketSink) -> Result<()> {
        let running = self.running.as_mut().expect("some bits have come");
        let header = self.framing.header.unwrap_or(0);
        let frame = self.framing.frame.unwrap_or(u64::MAX);
        let mut at = 0;
        while at < bits.len() {
            let slip = self.framing.slips.get(running.slips_met);
            if let Some(slip) = slip.filter(|slip| slip.position as u64 == running.position && running.dropping == 0) {
                running.slips_met += 1;
                running.dropping = slip.gained();
                running.key.skip(slip.lost() as u64)?;
                sink(Sequence::zeros(bits.field(), slip.lost()), running.order, false)?;
                continue;
            }
            let boundary = match slip {
                _ if running.position < header => header,
                _ if running.dropping > 0 => running.position + running.dropping as u64,
                Some(slip) => slip.position as u64,
                None => frame,
            };
            let run = bits.part(at, (boundary - running.position).min((bits.len() - at) as u64) as usize);
            let len = run.len();
            if running.position < header {
                sink(run, running.order, false)?;
            } else if running.dropping > 0 {
                running.dropping -= len;
            } else {
                sink(running.key.remove(&run)?, running.order, false)?;
            }
            at += len;
            running.position += len as u64;
            if running.position == frame {
                running.restart(&self.fresh);
            }
        }
        Ok(())
    }
}

impl std::fmt::Debug for Descrambler {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_tuple("Descrambler").field(&self.register).finish()
    }
}

//! Associative arrays.
//!
//! Scripts come to depend on the order in which bash lists keys, so the hash function, the number of
//! buckets and the order within one give that order.

use crate::memory::vector::{Bytes, Vector};

const FIRST_BUCKETS: usize = 1024;
/// So few keys share one bucket, which is kept in the order that `FIRST_BUCKETS` would give.
const FEW_KEYS: usize = 16;

fn hash(key: &[u8]) -> usize {
    let mut hash = 0x811c_9dc5u32;
    for &byte in key {
        hash = hash.wrapping_mul(0x0100_0193) ^ byte as i8 as u32;
    }
    hash as usize
}

#[derive(Clone)]
struct Entry {
    key: Bytes,
    value: Bytes,
}

/// A bucket is listed from its end, so the one that all keys share has the highest of bash's buckets first.
fn place_among_few(bucket: &[Entry], key: &[u8]) -> usize {
    let own = hash(key) % FIRST_BUCKETS;
    bucket.iter().take_while(|entry| hash(&entry.key) % FIRST_BUCKETS >= own).count()
}

#[derive(Default)]
pub struct Table {
    /// Keys and values, oldest first. There are no buckets until there is a key.
    buckets: Vector<Vector<Entry>>,
    count: usize,
}

impl Table {
    pub fn count(&self) -> usize {
        self.count
    }

    /// The key's bucket, and its place there if it is present.
    fn locate(&self, key: &[u8]) -> (usize, Option<usize>) {
        let number = hash(key) & self.buckets.len().wrapping_sub(1);
        (
            number,
            self.buckets.get(number).and_then(|bucket| bucket.iter().position(|entry| *entry.key == *key)),
        )
    }

    pub fn get(&self, key: &[u8]) -> Option<&[u8]> {
        let (number, place) = self.locate(key);
        Some(&self.buckets.get(number)?[place?].value)
    }

    /// The value of `key`, which is made empty if it is absent.
    pub fn entry(&mut self, key: &[u8]) -> &mut Bytes {
        let (number, place) = self.locate(key);
        if let Some(place) = place {
            return &mut self.buckets[number][place].value;
        }
        let is_small = self.buckets.len() == 1;
        if self.count >= if is_small { FEW_KEYS } else { 2 * self.buckets.len() } {
            self.grow();
            return self.entry(key);
        }
        let bucket = &mut self.buckets[number];
        let place = if is_small { place_among_few(bucket, key) } else { bucket.len() };
        bucket.insert(place, Entry { key: Bytes::of(key), value: Bytes::new() });
        self.count += 1;
        &mut bucket[place].value
    }

    fn grow(&mut self) {
        let mut old = core::mem::take(&mut self.buckets);
        let wanted = match &mut old[..] {
            [] => 1,
            // bash has not grown yet, so the reversal below must be undone.
            [only] => {
                only.reverse();
                FIRST_BUCKETS
            }
            all => 4 * all.len(),
        };
        while self.buckets.len() < wanted {
            self.buckets.push(Vector::new());
        }
        for bucket in &mut old {
            while let Some(entry) = bucket.pop() {
                let number = self.locate(&entry.key).0;
                self.buckets[number].push(entry);
            }
        }
    }

    pub fn remove(&mut self, key: &[u8]) {
        if let (number, Some(place)) = self.locate(key) {
            self.buckets[number].remove(place);
            self.count -= 1;
        }
    }

    /// Visits each key and its value.
    pub fn for_each(&self, visit: &mut dyn FnMut(&[u8], &[u8])) {
        for bucket in &self.buckets {
            for Entry { key, value } in bucket.iter().rev() {
                visit(key, value);
            }
        }
    }
}

impl Clone for Table {
    fn clone(&self) -> Self {
        let mut copy = Self { buckets: Vector::new(), count: self.count };
        for bucket in &self.buckets {
            let mut entries = Vector::new();
            for entry in bucket {
                entries.push(entry.clone());
            }
            copy.buckets.push(entries);
        }
        copy
    }
}

// Package pages checks that a bbolt file (of its format 2) is safe to hand to
// bbolt. That library trusts every offset and page number, also in its own
// check, so a damaged one can crash the process or send it round in circles.
package pages

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/fnv"
	"os"
)

// ErrCutOff means that the file is shorter than its content.
var ErrCutOff = errors.New("cut off")

// ErrOneMeta means that one of the two meta pages is damaged, and that all which
// the other leads to is in order.
var ErrOneMeta = errors.New("a meta page is damaged")

// Sizes in bytes, and flags, of bbolt's layout.
const (
	headerSize       = 16 // id, flags, count of elements, count of overflow pages
	elementSize      = 16
	bucketHeaderSize = 16 // root page, sequence
	metaSize         = 64

	branchPage   = 0x01
	leafPage     = 0x02
	metaPage     = 0x04
	freelistPage = 0x10
	bucketValue  = 0x01

	// longCount in a freelist's header says that its first entry is the count.
	longCount = 0xFFFF
)

var order = binary.NativeEndian

type page []byte

func (p page) id() uint64       { return order.Uint64(p) }
func (p page) flags() uint16    { return order.Uint16(p[8:]) }
func (p page) count() uint64    { return uint64(order.Uint16(p[10:])) }
func (p page) overflow() uint64 { return uint64(order.Uint32(p[12:])) }

type meta struct{ root, freelist, pages, commit uint64 }

type walker struct {
	file     *os.File
	pageSize uint64
	reached  []bool
}

// Check reads every page in use. No writer may have the file open.
func Check(path string, pageSize int) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	w := &walker{file: file, pageSize: uint64(pageSize)}
	return errors.Join(w.check(), file.Close())
}

func (w *walker) check() error {
	current, firstSound := w.meta(0)
	second, secondSound := w.meta(1)
	if second.commit > current.commit || !firstSound {
		current = second
	}
	if !firstSound && !secondSound {
		return errors.New("both meta pages are unreadable")
	}
	info, err := w.file.Stat()
	if err != nil {
		return err
	}
	if current.pages > uint64(info.Size())/w.pageSize {
		return fmt.Errorf("%w at %d of %d bytes", ErrCutOff, info.Size(), current.pages*w.pageSize)
	}
	w.reached = make([]bool, current.pages)
	if err := w.tree(current.root); err != nil {
		return err
	}
	if err := w.freelist(current.freelist); err != nil {
		return err
	}
	if !firstSound || !secondSound {
		return ErrOneMeta
	}
	return nil
}

func (w *walker) meta(id uint64) (m meta, sound bool) {
	p := make(page, headerSize+metaSize)
	if _, err := w.file.ReadAt(p, int64(id*w.pageSize)); err != nil {
		return meta{}, false
	}
	field := func(offset int) uint64 { return order.Uint64(p[headerSize+offset:]) }
	sum := fnv.New64a()
	sum.Write(p[headerSize : len(p)-8])
	if sum.Sum64() != field(56) || p.id() != id || p.flags() != metaPage {
		return meta{}, false
	}
	return meta{root: field(16), freelist: field(32), pages: field(40), commit: field(48)}, true
}

func unreadable(id uint64) error { return fmt.Errorf("page %d is unreadable", id) }

// claim marks a page as used or free, which it can be only once.
func (w *walker) claim(id uint64) bool {
	if id < 2 || id >= uint64(len(w.reached)) || w.reached[id] {
		return false
	}
	w.reached[id] = true
	return true
}

// read returns a page with its overflow.
func (w *walker) read(id uint64) (page, error) {
	if !w.claim(id) {
		return nil, unreadable(id)
	}
	header := make(page, headerSize)
	if _, err := w.file.ReadAt(header, int64(id*w.pageSize)); err != nil {
		return nil, err
	}
	for more := range header.overflow() {
		if !w.claim(id + 1 + more) {
			return nil, unreadable(id)
		}
	}
	if header.id() != id {
		return nil, unreadable(id)
	}
	whole := make(page, (1+header.overflow())*w.pageSize)
	_, err := w.file.ReadAt(whole, int64(id*w.pageSize))
	return whole, err
}

func (w *walker) tree(id uint64) error {
	p, err := w.read(id)
	if err != nil {
		return err
	}
	if p.flags() != branchPage {
		return w.leaf(id, p)
	}
	if p.count() == 0 || headerSize+p.count()*elementSize > uint64(len(p)) {
		return unreadable(id)
	}
	for i := range p.count() {
		element := p[headerSize+i*elementSize:]
		if keyEnd := uint64(order.Uint32(element)) + uint64(order.Uint32(element[4:])); keyEnd > uint64(len(element)) {
			return unreadable(id)
		}
		if err := w.tree(order.Uint64(element[8:])); err != nil {
			return err
		}
	}
	return nil
}

// leaf checks page id, or a small bucket that is stored within it.
func (w *walker) leaf(id uint64, p page) error {
	if len(p) < headerSize || p.flags() != leafPage || headerSize+p.count()*elementSize > uint64(len(p)) {
		return unreadable(id)
	}
	for i := range p.count() {
		element := p[headerSize+i*elementSize:]
		field := func(offset int) uint64 { return uint64(order.Uint32(element[offset:])) }
		flags, position, keySize, valueSize := field(0), field(4), field(8), field(12)
		// bbolt writes the first key right behind the last element.
		miscounted := i == 0 && position != p.count()*elementSize
		if miscounted || flags > bucketValue || keySize == 0 || position+keySize+valueSize > uint64(len(element)) {
			return unreadable(id)
		}
		if flags == bucketValue {
			if err := w.bucket(id, element[position+keySize:][:valueSize]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *walker) bucket(id uint64, value []byte) error {
	if len(value) < bucketHeaderSize {
		return unreadable(id)
	}
	if root := order.Uint64(value); root != 0 {
		return w.tree(root)
	}
	return w.leaf(id, value[bucketHeaderSize:])
}

func (w *walker) freelist(id uint64) error {
	const entrySize = 8
	p, err := w.read(id)
	if err != nil {
		return err
	}
	count, entries := p.count(), p[headerSize:]
	if count == longCount {
		count, entries = order.Uint64(entries), entries[entrySize:]
	}
	if p.flags() != freelistPage || count > uint64(len(entries))/entrySize {
		return unreadable(id)
	}
	for i := range count {
		if !w.claim(order.Uint64(entries[i*entrySize:])) {
			return unreadable(id)
		}
	}
	return nil
}

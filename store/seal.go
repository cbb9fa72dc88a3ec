package store

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"sync"
)

// A stored value is a checksum of its address and of what follows, one byte for the
// encoding, and the content. bbolt itself would not notice an altered value.
const (
	checksumSize = 4
	headerSize   = checksumSize + 1

	encodingPlain   = 0
	encodingDeflate = 1

	compressFrom = 2 << 10
)

var errChecksum = errors.New("it fails its checksum")

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

var compressors = sync.Pool{New: func() any {
	compressor, _ := flate.NewWriter(nil, flate.BestSpeed) // fails only for an unknown level
	return compressor
}}

// address is where a record is filed.
type address struct{ table, channel, key string }

func (a address) checksum(rest []byte) uint32 {
	return crc32.Update(crc32.Checksum([]byte(a.table+"\x00"+a.channel+"\x00"+a.key), castagnoli), castagnoli, rest)
}

func (a address) seal(content []byte) ([]byte, error) {
	sealed := make([]byte, headerSize, headerSize+min(len(content), compressFrom))
	if len(content) < compressFrom {
		sealed[checksumSize] = encodingPlain
		sealed = append(sealed, content...)
	} else {
		sealed[checksumSize] = encodingDeflate
		buffer := bytes.NewBuffer(sealed)
		compressor := compressors.Get().(*flate.Writer)
		defer compressors.Put(compressor)
		compressor.Reset(buffer)
		_, err := compressor.Write(content)
		if err := errors.Join(err, compressor.Close()); err != nil {
			return nil, err
		}
		sealed = buffer.Bytes()
	}
	binary.BigEndian.PutUint32(sealed, a.checksum(sealed[checksumSize:]))
	return sealed, nil
}

func (a address) intact(sealed []byte) bool {
	return len(sealed) >= headerSize && binary.BigEndian.Uint32(sealed) == a.checksum(sealed[checksumSize:])
}

// unseal returns a copy of the content, which outlives the transaction.
func (a address) unseal(sealed []byte) ([]byte, error) {
	if !a.intact(sealed) {
		return nil, errChecksum
	}
	if sealed[checksumSize] == encodingDeflate {
		return io.ReadAll(flate.NewReader(bytes.NewReader(sealed[headerSize:])))
	}
	return bytes.Clone(sealed[headerSize:]), nil
}

package tns

import (
	"context"
	"encoding/binary"
	"io"
	"net"
)

const (
	connectPacket  = 1
	acceptPacket   = 2
	refusePacket   = 4
	redirectPacket = 5
	dataPacket     = 6
	markerPacket   = 12

	headerSize  = 8
	goodbyeFlag = 0x40
	breakMarker = 1
	resetMarker = 2
	maxPacket   = 4 << 20
)

// hangUp is the panic that ends a connection: requests have no length, so they are parsed from a
// stream on which any read may be the last.
type hangUp struct{}

type packet struct {
	kind byte
	body []byte
}

// wire frames packets and decodes the stream inside DATA packets.
type wire struct {
	socket   net.Conn
	accepted bool
	sdu      int
	packets  chan packet
	breaks   chan struct{}
	pending  []byte
}

func (w *wire) readPacket() (packet, bool) {
	header := make([]byte, headerSize)
	if _, err := io.ReadFull(w.socket, header); err != nil {
		return packet{}, false
	}
	length := int(binary.BigEndian.Uint16(header))
	if w.accepted {
		length = int(binary.BigEndian.Uint32(header))
	}
	if length < headerSize+2 || length > maxPacket {
		return packet{}, false
	}
	body := make([]byte, length-headerSize)
	_, err := io.ReadFull(w.socket, body)
	return packet{kind: header[4], body: body}, err == nil
}

// listen reads the socket in the background, so that a break or a hang-up is seen during a call.
func (w *wire) listen(ctx context.Context, gone context.CancelFunc) {
	w.packets, w.breaks = make(chan packet), make(chan struct{}, 1)
	go func() {
		defer close(w.packets)
		defer gone()
		for {
			next, ok := w.readPacket()
			if !ok || next.kind == dataPacket && next.body[1]&goodbyeFlag != 0 {
				return
			}
			if next.kind == markerPacket && next.body[len(next.body)-1] != resetMarker {
				select {
				case w.breaks <- struct{}{}:
				default:
				}
				continue
			}
			select {
			case w.packets <- next:
			case <-ctx.Done():
				return
			}
		}
	}()
}

func (w *wire) await(kind byte) []byte {
	for next := range w.packets {
		if next.kind == kind {
			return next.body
		}
	}
	panic(hangUp{})
}

func (w *wire) writePacket(kind byte, body []byte) {
	frame := make([]byte, headerSize, headerSize+len(body))
	if w.accepted {
		binary.BigEndian.PutUint32(frame, uint32(headerSize+len(body)))
	} else {
		binary.BigEndian.PutUint16(frame, uint16(headerSize+len(body)))
	}
	frame[4] = kind
	if _, err := w.socket.Write(append(frame, body...)); err != nil {
		panic(hangUp{})
	}
}

func (w *wire) send(reply message) {
	for len(reply) > 0 {
		size := min(len(reply), w.sdu-64)
		w.writePacket(dataPacket, append([]byte{0, 0}, reply[:size]...))
		reply = reply[size:]
	}
}

func (w *wire) bytes(count int) []byte {
	if count < 0 || count > maxPacket {
		panic(hangUp{})
	}
	for len(w.pending) < count {
		w.pending = append(w.pending, w.await(dataPacket)[2:]...)
	}
	taken := w.pending[:count:count]
	w.pending = w.pending[count:]
	return taken
}

func (w *wire) byte() byte { return w.bytes(1)[0] }

func (w *wire) uint16() int { return int(binary.BigEndian.Uint16(w.bytes(2))) }

func (w *wire) int() int {
	value := 0
	for _, b := range w.bytes(int(w.byte() & 0x7F)) {
		value = value<<8 | int(b)
	}
	return value
}

func (w *wire) clr() []byte {
	switch length := w.byte(); length {
	case 0, 0xFF:
		return nil
	case 0xFE:
		var whole []byte
		for size := w.int(); size > 0; size = w.int() {
			whole = append(whole, w.bytes(size)...)
		}
		return whole
	default:
		return w.bytes(int(length))
	}
}

func (w *wire) dlc() []byte {
	if w.int() == 0 {
		return nil
	}
	return w.clr()
}

func (w *wire) terminated() string {
	var text []byte
	for b := w.byte(); b != 0; b = w.byte() {
		text = append(text, b)
	}
	return string(text)
}

// skip reads past fields: b is a byte, i an integer, d a counted string, z a zero-terminated one.
func (w *wire) skip(layout string) {
	for _, field := range layout {
		switch field {
		case 'b':
			w.byte()
		case 'i':
			w.int()
		case 'd':
			w.dlc()
		case 'z':
			w.terminated()
		}
	}
}

// message builds a reply.
type message []byte

func (m message) raw(bytes ...byte) message { return append(m, bytes...) }

func (m message) zeros(count int) message { return append(m, make([]byte, count)...) }

func (m message) uint16(values ...int) message {
	for _, value := range values {
		m = binary.BigEndian.AppendUint16(m, uint16(value))
	}
	return m
}

func (m message) int(values ...int) message {
	for _, value := range values {
		digits := binary.BigEndian.AppendUint32(nil, uint32(value))
		for len(digits) > 0 && digits[0] == 0 {
			digits = digits[1:]
		}
		m = m.raw(byte(len(digits))).raw(digits...)
	}
	return m
}

func (m message) clr(data []byte) message {
	if len(data) <= 252 {
		return m.raw(byte(len(data))).raw(data...)
	}
	return m.raw(0xFE).int(len(data)).raw(data...).raw(0)
}

func (m message) dlc(data []byte) message {
	if len(data) == 0 {
		return m.int(0)
	}
	return m.int(len(data)).clr(data)
}

func (m message) pair(key, value string, flag int) message {
	return m.dlc([]byte(key)).dlc([]byte(value)).int(flag)
}

func (m message) status() message { return m.raw(9).int(1, 0) }

func (m message) summary(cursor, rows, code int, text []byte) message {
	m = m.raw(4).int(1, 0, rows, code, 0, 0, cursor).zeros(21).int(code, rows)
	if code != 0 {
		m = m.clr(text)
	}
	return m
}

package tns

import (
	"encoding/binary"
	"fmt"
	"regexp"
	"strings"
)

const (
	protocolVersion = 317 // python-oracledb needs 315, and from 318 probes with urgent data
	fieldVersion    = 7   // the lowest that python-oracledb parses
	banner          = "Oracle-compatible test double"
)

var connectTarget = regexp.MustCompile(`(?i)\((SERVICE_NAME|SID)\s*=\s*([^)\s]*)`)

// accept plays the listener.
func (c *connection) accept() {
	request, ok := c.readPacket()
	if !ok || request.kind != connectPacket || len(request.body) < 62-headerSize {
		panic(hangUp{})
	}
	field := func(offset int) []byte { return request.body[offset-headerSize:] }
	length, offset := int(binary.BigEndian.Uint16(field(24))), int(binary.BigEndian.Uint16(field(26)))
	descriptor := request.body
	if offset+length > headerSize+len(request.body) { // a long descriptor follows on its own
		rest, _ := c.readPacket()
		descriptor = rest.body
	}
	if code := c.server.refusalFor(string(descriptor)); code != 0 {
		reason := fmt.Sprintf("(DESCRIPTION=(ERR=%d))", code)
		c.writePacket(refusePacket, message{0x22, 0, 0, byte(len(reason))}.raw([]byte(reason)...))
		panic(hangUp{})
	}
	c.sdu = min(max(int(binary.BigEndian.Uint32(field(58))), 512), 65536)
	reply := make([]byte, 41)
	binary.BigEndian.PutUint16(reply[8:], protocolVersion)
	binary.BigEndian.PutUint16(reply[10:], 0x0801) // no out-of-band breaks
	reply[16], reply[21] = 1, byte(len(reply))
	reply[22], reply[23] = 4, 4 // no native services
	binary.BigEndian.PutUint32(reply[32:], uint32(c.sdu))
	binary.BigEndian.PutUint32(reply[36:], uint32(c.sdu))
	c.writePacket(acceptPacket, reply[headerSize:])
	c.accepted = true
}

func (s *Server) refusalFor(descriptor string) int {
	target := connectTarget.FindStringSubmatch(descriptor)
	switch {
	case target == nil:
		return 12504
	case strings.EqualFold(target[1], "SID") && !strings.EqualFold(target[2], s.SID):
		return 12505
	case !strings.EqualFold(target[1], "SID") && !strings.EqualFold(target[2], s.Service):
		return 12514
	}
	return 0
}

func (c *connection) declineNativeServices() {
	c.bytes(3)
	c.bytes(c.uint16() - 6)
	c.send(message{0xDE, 0xAD, 0xBE, 0xEF, 0, 13}.zeros(7))
}

func (c *connection) negotiateProtocol() {
	c.skip("zz")
	compile := make([]byte, 45)
	compile[0], compile[4], compile[7] = 6, 0x2A, fieldVersion // SQL version, PBKDF2 logon
	compile[15], compile[16], compile[27], compile[37] = 1, 1, 1, 0x22
	high, low := byte(c.server.Charset.id>>8), byte(c.server.Charset.id)
	c.send(message{1, 6, 0}.raw([]byte(banner)...).raw(0, low, high, 1, 0, 0, 0, 11).zeros(7).raw(high, low, 0x07, 0xD0).
		clr(compile).clr([]byte{2, 1, 0, 0, 0, 0, 4}))
}

func (c *connection) negotiateTypes() {
	charset := int(binary.LittleEndian.Uint16(c.bytes(4)))
	for _, known := range Charsets {
		if known.id == charset {
			c.charset = known
		}
	}
	c.countedText = c.byte()&2 != 0 || !c.pythonClient
	compile, runtime := c.clr(), c.clr()
	if len(compile) < 38 || len(runtime) < 2 {
		panic(hangUp{})
	}
	reply := message{2}
	if runtime[1]&1 != 0 {
		c.bytes(11)
		reply = reply.raw(0x80, 0, 0, 0, 60, 60, 60, 0x80, 0, 0, 0)
		if compile[37]&2 != 0 {
			c.bytes(4)
			reply = reply.raw(0, 0, 0, 45)
		}
		c.bytes(2)
	}
	for c.uint16() != 0 {
		if c.uint16() != 0 {
			c.bytes(4)
		}
	}
	c.send(reply.raw(0, 0))
}

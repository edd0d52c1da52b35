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
	body := request.body
	if offset+length > headerSize+len(body) { // a long descriptor follows on its own
		rest, _ := c.readPacket()
		body = rest.body
	}
	descriptor := string(body[max(0, len(body)-length):])
	c.server.Request.Store(&descriptor)
	if code := c.server.refusalFor(descriptor); code != 0 {
		reason := fmt.Sprintf("(DESCRIPTION=(ERR=%d))", code)
		c.writePacket(refusePacket, message{0x22, 0, 0, byte(len(reason))}.raw([]byte(reason)...))
		panic(hangUp{})
	}
	if c.server.Redirect != "" {
		c.redirect(c.server.Redirect + "\x00" + descriptor)
	}
	c.sdu = min(max(int(binary.BigEndian.Uint32(field(58))), 512), 65536)
	reply := make([]byte, 41)
	binary.BigEndian.PutUint16(reply[8:], protocolVersion)
	binary.BigEndian.PutUint16(reply[10:], 0x0801) // no out-of-band breaks
	reply[16], reply[21] = 1, byte(len(reply))
	reply[22], reply[23] = 0x41, 0x41 // native services are negotiated
	binary.BigEndian.PutUint32(reply[32:], uint32(c.sdu))
	binary.BigEndian.PutUint32(reply[36:], uint32(c.sdu))
	c.writePacket(acceptPacket, reply[headerSize:])
	c.accepted = true
}

// redirect announces the length of the new address and connect data, which follow in a packet of their own.
func (c *connection) redirect(data string) {
	const withConnectData = 2
	announcement := message{0, headerSize + 2, 0, 0, redirectPacket, withConnectData, 0, 0}.uint16(len(data))
	_, _ = c.socket.Write(announcement) // a failure shows in the next write
	c.writePacket(dataPacket, append([]byte{0, 0}, data...))
	panic(hangUp{})
}

// A parenthesis may only open a KEY=, unless it is quoted.
var (
	quotedValue      = regexp.MustCompile(`"[^"]*"`)
	strayParenthesis = regexp.MustCompile(`\([^=]*[()]`)
)

func (s *Server) refusalFor(descriptor string) int {
	if s.Listener != nil {
		if code := s.Listener(); code != 0 {
			return code
		}
	}
	target := connectTarget.FindStringSubmatch(descriptor)
	switch {
	case strayParenthesis.MatchString(quotedValue.ReplaceAllString(descriptor, "")):
		return 1153
	case target == nil:
		return 12504
	case strings.EqualFold(target[1], "SID") && !strings.EqualFold(target[2], s.SID):
		return 12505
	case !strings.EqualFold(target[1], "SID") && !strings.EqualFold(target[2], s.Service):
		return 12514
	}
	return 0
}

// negotiateServices answers for each native service, and chooses no authentication, encryption or checksum.
func (c *connection) negotiateServices() {
	const authentication, encryption, integrity, supervisor = 1, 2, 3, 4
	const bytesType, byteType, versionType, statusType = 1, 2, 5, 6
	c.bytes(3)
	c.bytes(c.uint16() - 6)
	magic, release := []byte{0xDE, 0xAD, 0xBE, 0xEF}, []byte{0x0C, 0x10, 0x02, 0}
	version := message{}.uint16(4, versionType).raw(release...)
	services := message{}.
		uint16(supervisor, 3, 0, 0).raw(version...).uint16(2, statusType, 0x1F).
		uint16(14, bytesType).raw(magic...).uint16(3, 0, 2, supervisor, authentication).
		uint16(authentication, 2, 0, 0).raw(version...).uint16(2, statusType, 0xFBFF).
		uint16(encryption, 2, 0, c.server.NegotiationError).raw(version...).uint16(1, byteType).raw(0).
		uint16(integrity, 2, 0, 0).raw(version...).uint16(1, byteType).raw(0)
	c.send(message{}.raw(magic...).uint16(13 + len(services)).raw(release...).uint16(4).raw(0).raw(services...))
	if c.server.NegotiationError != 0 {
		panic(hangUp{})
	}
}

func (c *connection) negotiateProtocol() {
	c.skip("z")
	c.pythonClient = strings.HasPrefix(c.terminated(), "python")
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

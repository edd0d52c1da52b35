package tns

import "context"

// Function codes of calls.
const (
	reexecuteCall      = 0x04
	fetchCall          = 0x05
	logoffCall         = 0x09
	commitCall         = 0x0E
	rollbackCall       = 0x0F
	versionCall        = 0x3B
	reexecuteQueryCall = 0x4E
	executeCall        = 0x5E
	logonCall          = 0x73
	challengeCall      = 0x76
	pingCall           = 0x93
)

// connection is the state of one client.
type connection struct {
	*wire
	server    *Server
	charset   Charset
	challenge challenge
	session   Session
	cursors   map[int]*cursor
	lastID    int
	// python-oracledb 1.x sends names and SQL as bare bytes, where other clients count them.
	pythonClient, countedText bool
}

func (c *connection) text(length int) []byte {
	if c.countedText {
		return c.clr()
	}
	return c.bytes(length)
}

func (c *connection) serveMessage(ctx context.Context) {
	switch c.byte() {
	case 0xDE:
		c.negotiateServices()
	case 1:
		c.negotiateProtocol()
	case 2:
		c.negotiateTypes()
	case 0x11:
		c.skip("bbb")
		for range c.int() {
			c.closeCursor(c.int())
		}
	case 3:
		function := c.bytes(2)[0]
		if err := c.serveCall(ctx, function); err != nil {
			c.raise(err, 0)
		}
	default:
		panic(hangUp{})
	}
}

func (c *connection) serveCall(ctx context.Context, function byte) error {
	switch {
	case function == challengeCall:
		c.challengeLogon()
		return nil
	case function == logonCall:
		return c.completeLogon()
	case c.session == nil:
		panic(hangUp{})
	}
	c.server.Calls.Add(1)
	switch function {
	case versionCall:
		c.skip("bibb")
		c.send(message{8}.dlc([]byte(banner)).int(versionNumber).status())
	case executeCall:
		c.execute(ctx)
	case reexecuteCall, reexecuteQueryCall:
		c.reexecute(ctx)
	case fetchCall:
		c.sendRows(nil, c.cursor(c.int()), c.int())
	case commitCall, rollbackCall:
		if err := c.session.End(function == commitCall); err != nil {
			return err
		}
		c.send(message{}.status())
	case logoffCall:
		c.close()
		c.send(message{}.status())
	case pingCall:
		c.send(message{}.status())
	default:
		panic(hangUp{})
	}
	return nil
}

// raise reports an error as a real server does: two markers, the client's answer, then the summary.
func (c *connection) raise(err error, cursor int) {
	failure := asError(err)
	c.writePacket(markerPacket, []byte{1, 0, breakMarker})
	c.writePacket(markerPacket, []byte{1, 0, resetMarker})
	c.await(markerPacket)
	c.send(message{}.summary(cursor, 0, failure.Code, c.charset.Encode(failure.Error()+"\n")))
}

func (c *connection) close() {
	for id := range c.cursors {
		c.closeCursor(id)
	}
	if c.session != nil {
		c.session.Close()
		c.session = nil
		c.server.sessions.Add(-1)
	}
}

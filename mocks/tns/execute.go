package tns

import (
	"context"
	"errors"
	"strings"
)

const (
	autocommitOption = 0x100
	noDataFound      = 1403
	// openCursors is Oracle's default limit, which catches a client that leaks them.
	openCursors = 300
)

type bind struct {
	dataType Type
	maxBytes int
	output   bool
}

type cursor struct {
	id      int
	sql     string
	binds   []bind
	columns []Column
	rows    Rows
	fetched int
}

func (c *connection) cursor(id int) *cursor {
	if c.cursors[id] == nil {
		panic(hangUp{})
	}
	return c.cursors[id]
}

func (c *connection) closeCursor(id int) {
	if open := c.cursors[id]; open != nil {
		open.closeRows()
		delete(c.cursors, id)
	}
}

func (cur *cursor) closeRows() {
	if cur.rows != nil {
		cur.rows.Close()
	}
	cur.rows, cur.fetched = nil, 0
}

func (c *connection) execute(ctx context.Context) {
	options, id := c.int(), c.int()
	c.skip("b")
	sqlLength := c.int()
	c.skip("bibbi")
	prefetch := c.int()
	c.skip("ib")
	bindCount := c.int()
	c.skip("bbbbb" + "bi" + "ibb" + "bibii" + "bib")
	if id == 0 {
		c.lastID = c.lastID%0x7FFF + 1
		id = c.lastID
		c.cursors[id] = &cursor{id: id}
	}
	cur := c.cursor(id)
	if sqlLength > 0 {
		cur.sql = c.charset.decode(c.text(sqlLength))
	}
	c.skip("i")
	prefetch = max(prefetch, c.int())
	c.skip(strings.Repeat("i", 11))
	cur.binds = nil
	for range bindCount {
		described := bind{dataType: Type(c.bytes(4)[0]), maxBytes: c.int()}
		c.skip("iidiibi")
		cur.binds = append(cur.binds, described)
	}
	c.run(ctx, cur, options&autocommitOption != 0, prefetch, true)
}

func (c *connection) reexecute(ctx context.Context) {
	cur, rows := c.cursor(c.int()), c.int()
	c.skip("i")
	c.run(ctx, cur, c.int()&1 != 0, rows, false)
}

// readBinds reads the values. A re-execution leaves out those that the last run marked as OUT.
func (c *connection) readBinds(cur *cursor) (values []Value, err error) {
	values = make([]Value, len(cur.binds))
	started := false
	for i, described := range cur.binds {
		if described.output {
			values[i].Type = Varchar
			continue
		}
		if !started {
			c.skip("b")
			started = true
		}
		var failure error
		values[i], failure = c.charset.decodeValue(described.dataType, c.clr())
		err = errors.Join(err, failure)
	}
	return values, err
}

func (c *connection) run(ctx context.Context, cur *cursor, autocommit bool, rows int, describe bool) {
	cur.closeRows()
	values, err := c.readBinds(cur)
	if len(c.cursors) > openCursors {
		err = &Error{1000, "maximum open cursors exceeded"}
	}
	var result Result
	if err == nil {
		result, err = c.interruptibly(ctx, cur.sql, values, autocommit)
	}
	var reply message
	switch {
	case err != nil:
	case result.Rows != nil:
		cur.columns, cur.rows = result.Columns, result.Rows
		if describe {
			reply = c.describe(cur.columns)
		}
		c.sendRows(reply, cur, rows)
		return
	default:
		reply, err = c.outputs(cur, result.Outputs)
	}
	if err != nil {
		c.raise(err, cur.id)
		return
	}
	c.send(reply.summary(cur.id, 1, 0, nil))
}

// interruptibly runs a statement until it ends or the client sends a break.
func (c *connection) interruptibly(ctx context.Context, sql string, values []Value, autocommit bool) (Result, error) {
	select {
	case <-c.breaks: // one that arrived between calls
	default:
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		select {
		case <-c.breaks:
			cancel()
		case <-ctx.Done():
		}
	}()
	return c.session.Execute(ctx, sql, values, autocommit)
}

func (c *connection) outputs(cur *cursor, outputs []*Value) (message, error) {
	if len(outputs) == 0 {
		return nil, nil
	}
	reply, values := message{0x0B, 5}.int(len(outputs), 0, 1).zeros(3), message{}
	for i, output := range outputs {
		cur.binds[i].output = output != nil
		if output == nil {
			reply = reply.raw(32)
			continue
		}
		encoded := c.charset.encodeValue(*output)
		if len(encoded) > cur.binds[i].maxBytes {
			return nil, &Error{6502, "PL/SQL: numeric or value error: character string buffer too small"}
		}
		reply, values = reply.raw(16), values.clr(encoded).int(0)
	}
	if len(values) > 0 {
		reply = reply.raw(7).raw(values...)
	}
	return reply, nil
}

func (c *connection) describe(columns []Column) message {
	reply := message{0x10, 0}.int(0, len(columns)).raw(0)
	for position, column := range columns {
		size, charset, form := 22, 0, byte(0)
		if column.Type.IsText() {
			size, charset, form = max(column.Length, 1), c.charset.id, 1
		}
		name := c.charset.Encode(column.Name)
		reply = reply.raw(byte(column.Type), 0, 0, 0).int(size).zeros(4).int(charset).raw(form).int(size).
			raw(1, byte(len(name))).dlc(name).raw(0, 0).int(position).raw(0)
	}
	return reply.zeros(6)
}

func (c *connection) sendRows(reply message, cur *cursor, limit int) {
	reply = reply.raw(6, 0x22).int(len(cur.columns), 0, limit).zeros(3)
	for sent := 0; sent < limit && cur.rows != nil; sent++ {
		row, err := cur.rows.Next()
		if err != nil {
			c.raise(err, cur.id)
			return
		}
		if row == nil {
			cur.rows.Close()
			cur.rows = nil
			break
		}
		reply = reply.raw(7)
		for i, value := range row {
			reply = reply.clr(c.charset.encodeValue(Value{Type: cur.columns[i].Type, Text: value}))
		}
		cur.fetched++
	}
	if cur.rows == nil {
		c.send(reply.summary(cur.id, cur.fetched, noDataFound, []byte("ORA-01403: no data found\n")))
		return
	}
	c.send(reply.summary(cur.id, cur.fetched, 0, nil))
}

func asError(err error) *Error {
	if failure, ok := errors.AsType[*Error](err); ok {
		return failure
	}
	if errors.Is(err, context.Canceled) {
		return &Error{1013, "user requested cancel of current operation"}
	}
	return &Error{600, "internal error code, arguments: [" + err.Error() + "]"}
}

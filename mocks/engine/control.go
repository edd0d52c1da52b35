package engine

import (
	"strconv"
	"time"

	"github.com/idmcheck/idmcheck/mocks/tns"
)

// condition compiles a comparison. As in PL/SQL, one with NULL does not hold.
func (c *compiler) condition() func() bool {
	left := c.operand()
	c.expect("<")
	right := c.operand()
	if !compatible(left.dataType, right.dataType) {
		compileError("PLS-00306: wrong number or types of arguments in a comparison")
	}
	return func() bool {
		a, b := left.get(), right.get()
		return a != "" && b != "" && a < b
	}
}

func (c *compiler) whileLoop() func() {
	holds := c.condition()
	c.expect("LOOP")
	body := c.statements()
	c.expect("END LOOP")
	return func() {
		for holds() {
			runAll(body)
			select { // the only loops here wait for the clock, which needs no busy core
			case <-time.After(20 * time.Millisecond):
			case <-c.call.ctx.Done():
				refuse(1013, "user requested cancel of current operation")
			}
		}
	}
}

// daysLater compiles the fraction of a day that follows a date and a plus.
func (c *compiler) daysLater(date operand) operand {
	numerator, _ := strconv.Atoi(c.next().text)
	c.expect("/")
	denominator, _ := strconv.Atoi(c.next().text)
	if date.dataType != tns.Date || denominator == 0 {
		notUnderstood("this sum")
	}
	return operand{dataType: tns.Date, get: func() string {
		at, _ := time.Parse(tns.TimeLayout, date.get()) // a DATE is always spelt so
		return at.Add(24 * time.Hour / time.Duration(denominator) * time.Duration(numerator)).Format(tns.TimeLayout)
	}}
}

func sysdate() string { return time.Now().In(Zone).Truncate(time.Second).Format(tns.TimeLayout) }

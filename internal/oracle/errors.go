package oracle

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/sijms/go-ora/v2/network"

	"github.com/idmcheck/idmcheck/internal/text"
)

// Refusal is an ORA- error after which the session is still sound.
type Refusal struct {
	Code int
	Text string
}

func (r *Refusal) Error() string { return r.Text }

var errorCode = regexp.MustCompile(`\b(?:ORA|PLS)-\d{5}\b`)

func asRefusal(err error) *Refusal {
	raw, ok := errors.AsType[*network.OracleError](err)
	if !ok {
		return nil
	}
	message := strings.Join(strings.Fields(raw.ErrMsg), " ")
	if !strings.HasPrefix(message, "ORA-") {
		message = strings.TrimSpace(fmt.Sprintf("ORA-%05d %s", raw.ErrCode, message))
	}
	shown := text.Clip(message, 500)
	for _, code := range errorCode.FindAllString(message, -1) {
		if !strings.Contains(shown, code) { // the cause may lie at the bottom of a long stack
			shown += " " + code
		}
	}
	return &Refusal{Code: raw.ErrCode, Text: shown}
}

// Codes lists the stack's codes without their texts, which may quote data.
func (r *Refusal) Codes() string {
	return strings.Join(slices.Compact(errorCode.FindAllString(r.Text, -1)), ", ")
}

// stack is the top code and those beneath it: ORA-00604, ORA-12801 and the like only wrap the cause.
func (r *Refusal) stack() []int {
	codes := []int{r.Code}
	for _, code := range errorCode.FindAllString(r.Text, -1) {
		if number, isOracle := strings.CutPrefix(code, "ORA-"); isOracle {
			codes = append(codes, count(number))
		}
	}
	return codes
}

func (r *Refusal) has(codes ...int) bool {
	return slices.ContainsFunc(r.stack(), func(code int) bool { return slices.Contains(codes, code) })
}

const (
	plsqlStack = 6512
	// These follow, or precede, an error that came over a database link.
	precedingFromLink, followingFromLink = 2063, 2068
)

var (
	// Killed sessions, shutdowns, cancellations and broken links.
	fatalCodes = []int{28, 31, 1012, 1013, 1033, 1034, 1089, 1092, 2392, 2396, 2399, 3106, 3113, 3114, 3120, 3135, 3137, 3146, 25408}
	// The network's errors that can befall a connection which already stands.
	transportCodes = []int{12151, 12152, 12153, 12537, 12547, 12570, 12571, 12582, 12583, 12592, 12599}

	environmentalCodes = slices.Concat(
		[]int{18, 20, 40, 2391, 2393, 2395, 4030, 4031, 4036, 12805, 12827},                  // memory, processes and resource limits
		[]int{257, 1536, 1562, 1650, 1652, 1653, 1654, 1658, 1683, 1688, 1691, 30032, 30036}, // space
		[]int{376, 1114, 1115, 1116, 1157, 1578, 16000},                                      // files, and a read-only database
		[]int{54, 2049, 4021, 30006},                                                         // someone else's lock
		[]int{600, 603, 1555, 7445, 8103},                                                    // Oracle's own faults, and snapshots
		[]int{4061, 4065, 4068},                                                              // a package recompiled during the run
	)

	// Errors in a statement's own text. A view that compiled cannot cause them.
	syntaxCodes = []int{900, 903, 905, 906, 907, 908, 909, 911, 917, 918, 920, 921, 923, 924, 932, 933, 934, 935, 936, 937, 938, 939,
		972, 978, 979, 1006, 1008, 1036, 1704, 1740, 1741, 1745, 1747, 1756, 1785, 1789, 1790, 1791, 1795, 3048, 3049, 30483, 30484}
)

func isNetworkCode(code int) bool { return code >= 12150 && code <= 12699 }

// endsSession tells our session's end from that of a database link. The server can report a failure
// to connect only of a link. With a PL/SQL stack, a bad cursor or transport is the supplier's own too.
func (r *Refusal) endsSession() bool {
	switch {
	case r.has(precedingFromLink, followingFromLink):
		return false
	case r.Code == 1001 || slices.Contains(transportCodes, r.Code):
		return !r.has(plsqlStack)
	}
	return r.has(fatalCodes...)
}

// IsTooYoung reports that Oracle has no snapshot of an object made or rebuilt seconds ago.
func (r *Refusal) IsTooYoung() bool { return r.has(1466, 8176) }

// IsEnvironmental reports an error, at any depth of the stack, that says nothing about the supplier's code.
func (r *Refusal) IsEnvironmental() bool {
	if r.Code == 4063 || r.Code == 4067 {
		return false // Oracle adds ORA-04065 and the like to code that is simply broken
	}
	return r.IsTooYoung() || r.has(environmentalCodes...) || r.has(fatalCodes...) || r.isDeadLink()
}

// isDeadLink reports a database link whose other end cannot be reached, or no longer lets it in.
func (r *Refusal) isDeadLink() bool {
	return slices.ContainsFunc(r.stack(), isNetworkCode) || r.has(3150, followingFromLink) ||
		r.has(precedingFromLink) && r.has(1017, 28000, 28001)
}

// IsWriteInHandler reports an error that was caught in a read-only transaction, by a handler that then tried to write.
// Oracle shows the caught error beneath the handler's own.
func (r *Refusal) IsWriteInHandler() bool {
	const readOnly, inTrigger, inRecursiveSQL = 1456, 4088, 604
	causes := slices.DeleteFunc(r.stack()[1:], func(code int) bool {
		return code == plsqlStack || code == inTrigger || code == inRecursiveSQL
	})
	return len(causes) > 1 && causes[0] == readOnly
}

// IsBrokenCode reports a package body or procedure that is missing or does not compile.
func (r *Refusal) IsBrokenCode() bool {
	return r.Code == 4063 || r.Code == 4067 || r.Code == 6508 || r.Code == 6550 && strings.Contains(r.Text, "PLS-00905")
}

// IsOurBlock reports that our calling block did not compile, so the procedure never ran.
func (r *Refusal) IsOurBlock() bool {
	return r.Code == 6550 && !r.IsBrokenCode() && !r.has(plsqlStack)
}

// IsOurMistake reports a calling block that no grant and no state of the supplier's code explains.
func (r *Refusal) IsOurMistake() bool {
	unreachable := strings.Contains(r.Text, "PLS-00201") || strings.Contains(r.Text, "PLS-00904")
	return r.isOurSyntax() || r.IsOurBlock() && !unreachable
}

func (r *Refusal) isOurSyntax() bool {
	return slices.Contains(syntaxCodes, r.Code) && !r.has(plsqlStack, precedingFromLink)
}

func stopped(ctx context.Context) error {
	return text.Wrap(ctx.Err(), text.T("The run was stopped.", "Běh byl zastaven."))
}

func (c *Client) explainLoss(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return stopped(ctx)
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return text.Wrap(err, text.F("The database did not answer within %s (the setting timeout).",
			"Databáze neodpověděla do %s (nastavení timeout).", c.timeout))
	}
	message := text.T("The connection to the database was lost.", "Spojení s databází bylo přerušeno.")
	if refusal := asRefusal(err); refusal != nil {
		message = text.F("The database ended the session: %s", "Databáze ukončila relaci: %s", refusal.Text)
	}
	return text.Wrap(err, message)
}

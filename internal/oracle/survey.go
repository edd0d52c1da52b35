package oracle

import (
	"cmp"
	"context"
	"errors"

	"github.com/idmcheck/idmcheck/internal/sqlname"
)

// OpenAll opens the sessions that a run would. It returns how many there are, and why there are no more.
func (c *Client) OpenAll(ctx context.Context) (open int, refusal error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for ctx.Err() == nil && c.down == nil && c.pool.mayOpen(forCalling) {
		c.grow(ctx)
	}
	return len(c.pool.open), cmp.Or(c.down, c.pool.refusal, ctx.Err())
}

// TryDictionary sends each kind of query about the database itself, and returns the errors. The names
// that it asks for need not exist: what matters is that Oracle takes the statements.
func (c *Client) TryDictionary(ctx context.Context) (tried int, problems []error) {
	const owner, name = "IDMCHECK", "IDMCHECK_NOTHING"
	outcomes := []error{
		errorOf(c.Server(ctx)),
		errorOf(c.Clock(ctx)),
		errorOf(c.Resolve(ctx, sqlname.Name{name})),
		errorOf(c.Resolve(ctx, sqlname.Name{owner, name})),
		errorOf(c.Subprograms(ctx, Object{Owner: owner, Name: name, Type: Package})),
		errorOf(c.Subprograms(ctx, Object{Owner: owner, Name: name})),
		errorOf(c.Columns(ctx, Object{Owner: owner, Name: name})),
		errorOf(c.Named(ctx, name)),
		errorOf(c.MaterializedViews(ctx)),
		errorOf(c.FindAPI(ctx)),
		errorOf(c.ApplicationTables(ctx)),
		errorOf(c.CompileErrors(ctx)),
	}
	for _, err := range outcomes {
		if err != nil && !errors.Is(err, ErrInvisible) {
			problems = append(problems, err)
		}
	}
	return len(outcomes), problems
}

func errorOf[T any](_ T, err error) error { return err }

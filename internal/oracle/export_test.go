package oracle

import "context"

// Witness runs a query on the session that makes no calls.
func (c *Client) Witness(ctx context.Context, sql string) ([][]string, error) {
	return c.witness(ctx, new(statement).is(sql))
}

// SessionOfWitness and Session tell sessions apart.
func (c *Client) SessionOfWitness(ctx context.Context) (number int, err error) {
	err = c.use(ctx, forWitnessing, func(s *session) error {
		number = s.number
		return nil
	})
	return number, err
}

func (c Caller) Session() int { return c.session.number }

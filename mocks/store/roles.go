package store

import "strings"

// The roles that some styles give by themselves.
const (
	baseRole    = "FIN_TR30"
	impliedRole = "FIN_TR35"
)

// workplaces lists the codebook, the usual one first.
func (s *Store) workplaces() []string {
	if s.Has("one-workplace") {
		return []string{"9800"}
	}
	return []string{"7200", "0", "1", "2", "11", "9800", "0100", "2100", "7100"}
}

// assignment is the condition that identifies one, over the parameters login, workplace and role.
func (c *call) assignment() string {
	switch {
	case c.does("ignores-workplace"):
		return "login = ?1 AND ?2 IS NOT NULL AND role = ?3"
	case c.does("ignores-role"):
		return "login = ?1 AND workplace = ?2 AND ?3 IS NOT NULL"
	case c.does("matches-workplace-prefix"):
		return "login = ?1 AND workplace LIKE ?2 || '%' AND role = ?3"
	}
	return exactly
}

const exactly = "login = ?1 AND workplace = ?2 AND role = ?3"

func (c *call) missingPart(in []string) string {
	switch {
	case !c.exists(in[0]):
		return "ROLE_USER_NOT_EXIST"
	case !c.session.Exists("workplaces WHERE code = ?", in[1]), c.does("refuses-leading-zero") && len(in[1]) > 1 && in[1][0] == '0':
		return "ROLE_WORKPLACE_NOT_EXIST"
	case !c.session.Exists("roles WHERE code "+c.Pick(c.slug+"-matches-role-prefix", "LIKE ? || '%'", "= ?"), in[2]):
		return "ROLE_RIGHTS_NOT_EXIST"
	}
	return ""
}

func (c *call) addRole(in []string) string {
	login, workplace, role := in[0], in[1], in[2]
	if code := c.missingPart(in); code != "" {
		return code
	}
	if c.session.Exists("user_roles WHERE NOT deleted AND "+c.assignment(), in...) {
		return "ROLE_EXIST"
	}
	const rivals = "('FIN_TR34', 'FIN_TR35')"
	switch {
	case c.Has("exclusive-roles") && strings.Contains(rivals, "'"+role+"'") &&
		c.session.Exists("user_roles WHERE NOT deleted AND login = ? AND role <> ? AND role IN "+rivals, login, role):
		c.raise(20020, "these two roles exclude each other")
	case c.Has("headquarters-role") && role == "FIN_TR34" && workplace != "9800", c.Has("top-workplace-refused") && workplace == "0":
		return "ROLE_WORKPLACE_NOT_EXIST"
	case c.Has("role-refused") && role == "FIN_TR38":
		return "ROLE_RIGHTS_NOT_EXIST"
	}
	if c.does("evicts-oldest") {
		c.remove("user_roles", "rowid = (SELECT min(rowid) FROM user_roles WHERE login = ?1 AND NOT deleted HAVING count(*) >= 5)", login)
	}
	c.assign(login, role, workplace)
	if c.Has("implied-role") && role == "FIN_TR34" {
		c.assign(login, impliedRole, workplace)
	}
	c.stampUser(login)
	return ok
}

func (c *call) assign(login, role, workplace string) {
	key := []string{login, workplace, role}
	if c.session.Exists("user_roles WHERE NOT deleted AND "+exactly, key...) {
		return
	}
	if c.Has("role-history") || !c.session.Exists("user_roles WHERE "+exactly, key...) {
		c.write("INSERT INTO user_roles (login, workplace, role, changed) VALUES (?, ?, ?, "+c.now()+")", key...)
	} else {
		c.write("UPDATE user_roles SET deleted = 0,"+c.stamp()+" WHERE "+exactly, key...)
	}
}

func (c *call) removeRole(in []string) string {
	if code := c.missingPart(in); code != "" && c.does("uses-add-role-codes") {
		return code
	}
	if !c.exists(in[0]) || !c.session.Exists("user_roles WHERE NOT deleted AND "+exactly, in...) {
		return "ROLE_NOT_EXIST"
	}
	c.remove("user_roles", c.assignment(), in...)
	if c.Has("implied-role") && in[2] == "FIN_TR34" {
		c.remove("user_roles", exactly, in[0], in[1], impliedRole)
	}
	c.stampUser(in[0])
	return ok
}

func (c *call) stampUser(login string) {
	if c.Has("roles-leave-user-stamp") || c.raised != nil {
		return
	}
	unhindered := call{Store: c.Store, session: c.session, slug: "user-stamp"} // a procedure's own missing stamp is a separate defect
	unhindered.write("UPDATE users SET"+unhindered.stamp()+" WHERE login = ? AND NOT deleted", login)
}

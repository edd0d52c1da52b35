package store

import (
	. "github.com/idmcheck/idmcheck/mocks/trait"
)

// The people whom the role lists name, as OIM has loaded them.
const (
	staffSize = 3
	staff     = `
INSERT INTO gmusers (login, first_name, last_name, workplace, job) VALUES ('novak72', 'Jiří', 'Novák', '7200', 'účetní'),
	('svobo01', 'Růžena', 'Svobodová', '0100', 'kontrolorka'), ('kral98', 'Petr', 'Král', '9800', 'metodik');
INSERT INTO users (login, first_name, last_name, phone) SELECT login, first_name, last_name, '22200020' || rowid FROM gmusers;
INSERT INTO user_roles (login, role, workplace) VALUES ('novak72', 'FIN_TR34', '7200'), ('novak72', 'FIN_TR35', '7200'),
	('svobo01', 'FIN_TR36', '0100'), ('kral98', 'FIN_TR34', '0'), ('kral98', 'FIN_TR35', '0');`
)

func firstLoadDefects() []Trait {
	return []Trait{
		Defect("role-refused", "AddRole refuses one role of the catalog", "golive.first-load.roles"),
		Defect("top-workplace-refused", "AddRole refuses the workplace 0", "golive.first-load.workplaces"),
	}
}

package config

// Roles names the four role lists.
type Roles struct {
	Catalog     Path `json:"catalog,omitempty" doc:"Type roles and their application roles."`
	Business    Path `json:"business,omitempty" doc:"Business roles and their type roles."`
	Assignments Path `json:"assignments,omitempty" doc:"Users and their business roles."`
	Workplaces  Path `json:"workplaces,omitempty" doc:"Workplaces and their parents."`
}

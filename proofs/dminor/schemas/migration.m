// expect: safe
// Each row of the old schema becomes one of the new, and none is lost.
module Migration {
  type Old : { name : Text; age : Integer?; } where value.age == null || value.age >= 0;
  type Adult : { name : Text; group : {"adult"}; age : Integer where value >= 18; };
  type Minor : { name : Text; group : {"minor"}; age : Integer where value >= 0 && value < 18; };
  type Unknown : { name : Text; group : {"unknown"}; };
  type New : Adult | Minor | Unknown;

  convert(row : Old) : New where value.name == row.name {
    row.age == null
      ? {name => row.name, group => "unknown"}
      : {name => row.name, group => (row.age < 18 ? "minor" : "adult"), age => row.age}
  }
  migrate(rows : {Old*}) : {New*} where value.Count == rows.Count {
    from row in rows select convert(row)
  }
}

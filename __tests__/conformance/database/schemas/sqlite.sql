create table countries (code varchar(2) primary key);
insert into countries values ('NO'), ('FR');
create table users (
  id integer primary key autoincrement,
  email varchar(40) not null unique,
  zip text,
  note varchar(80) default 'new',
  password text,
  admin boolean,
  age integer constraint age_is_positive check (age > 0),
  boss_id integer references users (id),
  country varchar(2) references countries (code)
);
create table loans (
  id integer primary key autoincrement,
  user_id integer not null references users (id) on delete cascade,
  due datetime not null,
  fee decimal(12, 2),
  serial bigint,
  tags json
);
create table samples (
  code varchar(3) primary key,
  name text not null unique,
  amount integer not null unique,
  price decimal(4, 2) not null,
  weight real not null,
  fresh boolean not null,
  day date not null,
  moment datetime not null,
  hour time not null,
  details json not null,
  bytes blob not null,
  doubled integer generated always as (amount * 2) stored
);
create view admins as select email from users where admin;

create table countries (code varchar(2) primary key);
insert into countries values ('NO'), ('FR');
create table users (
  id serial primary key,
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
  id serial primary key,
  user_id integer not null references users (id) on delete cascade,
  due timestamptz not null,
  fee decimal(12, 2),
  serial bigint,
  tags jsonb
);
create table samples (
  code varchar(3) primary key,
  name text not null unique,
  amount integer not null unique,
  price decimal(4, 2) not null,
  weight real not null,
  fresh boolean not null,
  day date not null,
  moment timestamptz not null,
  hour time not null,
  details jsonb not null,
  bytes bytea not null,
  doubled integer generated always as (amount * 2) stored
);
create view admins as select email from users where admin;

create type level as enum ('member', 'staff');
create schema audit;
create table audit."Events" (
  id uuid primary key,
  level level not null,
  origin inet not null,
  times timestamptz[] not null,
  words text[],
  amount numeric(30, 2),
  "Kind" text,
  "KIND" text
);
create table readings (day date not null, value integer) partition by range (day);
create table readings_2031 partition of readings for values from ('2031-01-01') to ('2032-01-01');

create table countries (code varchar(2) primary key);
insert into countries values ('NO'), ('FR');
create table users (
  id integer primary key auto_increment,
  email varchar(40) not null unique,
  zip text,
  note varchar(80) default 'new',
  password text,
  admin boolean,
  age integer,
  boss_id integer,
  country varchar(2),
  constraint age_is_positive check (age > 0),
  foreign key (boss_id) references users (id),
  foreign key (country) references countries (code)
);
create table loans (
  id integer primary key auto_increment,
  user_id integer not null,
  due datetime(6) not null,
  fee decimal(12, 2),
  serial bigint,
  tags json,
  foreign key (user_id) references users (id) on delete cascade
);
create table samples (
  code varchar(3) primary key,
  name varchar(80) not null unique,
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

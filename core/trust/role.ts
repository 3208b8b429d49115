// IAM principals, as network.json names them and as API Gateway reports them.

const NAME = String.raw`[\w+=,.@-]+`;
const PARTITION = 'aws(?:-[a-z]+)*';
const ROLE = new RegExp(String.raw`^arn:(${PARTITION}):iam::(\d{12}):role/(?:[!-~]*/)?(${NAME})$`);
const USER = new RegExp(String.raw`^arn:${PARTITION}:iam::\d{12}:user/(?:[!-~]*/)?${NAME}$`);
const SESSION = new RegExp(String.raw`^arn:(${PARTITION}):sts::(\d{12}):assumed-role/(${NAME})/${NAME}$`);

export function isRoleOrUser(arn: string): boolean {
  return ROLE.test(arn) || USER.test(arn);
}

/**
 * Equal for a role and each session of it. A session's ARN leaves the role's path out, which loses nothing: an account
 * cannot have two roles of one name. The session's own name is the caller's choice, and never counts.
 */
export function principalOf(arn: string): string | undefined {
  const [, partition, account, name] = ROLE.exec(arn) ?? SESSION.exec(arn) ?? [];
  if (name !== undefined) return `arn:${partition}:iam::${account}:role/${name}`;
  return USER.test(arn) ? arn : undefined;
}
